<?xml version="1.0" encoding="UTF-8"?>
<!-- As much as the tests use of three protocols that Debian 12 does not package. -->
<protocol name="wlr">
  <interface name="zwlr_screencopy_manager_v1" version="1">
    <request name="capture_output">
      <arg name="frame" type="new_id" interface="zwlr_screencopy_frame_v1"/>
      <arg name="with_cursor" type="int"/>
      <arg name="output" type="object" interface="wl_output"/>
    </request>
  </interface>
  <interface name="zwlr_screencopy_frame_v1" version="1">
    <request name="copy"><arg name="buffer" type="object" interface="wl_buffer"/></request>
    <request name="destroy" type="destructor"/>
    <event name="buffer">
      <arg name="format" type="uint"/><arg name="width" type="uint"/>
      <arg name="height" type="uint"/><arg name="stride" type="uint"/>
    </event>
    <event name="flags"><arg name="flags" type="uint"/></event>
    <event name="ready">
      <arg name="high" type="uint"/><arg name="low" type="uint"/><arg name="nano" type="uint"/>
    </event>
    <event name="failed"/>
  </interface>

  <interface name="zwlr_virtual_pointer_manager_v1" version="1">
    <request name="create">
      <arg name="seat" type="object" interface="wl_seat" allow-null="true"/>
      <arg name="id" type="new_id" interface="zwlr_virtual_pointer_v1"/>
    </request>
  </interface>
  <interface name="zwlr_virtual_pointer_v1" version="1">
    <request name="motion">
      <arg name="time" type="uint"/><arg name="dx" type="fixed"/><arg name="dy" type="fixed"/>
    </request>
    <request name="motion_absolute">
      <arg name="time" type="uint"/><arg name="x" type="uint"/><arg name="y" type="uint"/>
      <arg name="width" type="uint"/><arg name="height" type="uint"/>
    </request>
    <request name="button">
      <arg name="time" type="uint"/><arg name="button" type="uint"/><arg name="state" type="uint"/>
    </request>
    <request name="axis">
      <arg name="time" type="uint"/><arg name="axis" type="uint"/><arg name="value" type="fixed"/>
    </request>
    <request name="frame"/>
  </interface>

  <interface name="zwp_virtual_keyboard_manager_v1" version="1">
    <request name="create">
      <arg name="seat" type="object" interface="wl_seat"/>
      <arg name="id" type="new_id" interface="zwp_virtual_keyboard_v1"/>
    </request>
  </interface>
  <interface name="zwp_virtual_keyboard_v1" version="1">
    <request name="keymap">
      <arg name="format" type="uint"/><arg name="fd" type="fd"/><arg name="size" type="uint"/>
    </request>
    <request name="key">
      <arg name="time" type="uint"/><arg name="key" type="uint"/><arg name="state" type="uint"/>
    </request>
    <request name="modifiers">
      <arg name="down" type="uint"/><arg name="latched" type="uint"/>
      <arg name="locked" type="uint"/><arg name="group" type="uint"/>
    </request>
  </interface>
</protocol>
