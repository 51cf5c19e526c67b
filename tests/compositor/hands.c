/* The part of desktop.h that types and points. */
#include "desktop.h"

#include <sys/mman.h>
#include <unistd.h>

static client *hands;
static struct zwlr_virtual_pointer_v1 *mouse;
static struct zwp_virtual_keyboard_v1 *keyboard;

static void plug_in_mouse(void)
{
    hands = hands ? hands : new_client();
    if (!mouse)
        mouse = zwlr_virtual_pointer_manager_v1_create(hands->pointers, hands->seat);
}

static void plug_in_keyboard(void)
{
    static const char keymap[] =
        "xkb_keymap { xkb_keycodes { include \"evdev\" }; xkb_types { include \"complete\" };"
        "xkb_compat { include \"complete\" }; xkb_symbols { include \"pc+us\" }; };";
    hands = hands ? hands : new_client();
    if (keyboard)
        return;
    keyboard = zwp_virtual_keyboard_manager_v1_create(hands->keyboards, hands->seat);
    int fd = memfd_create("keymap", MFD_CLOEXEC);
    assert_int_equal(write(fd, keymap, sizeof keymap), sizeof keymap);
    zwp_virtual_keyboard_v1_keymap(keyboard, WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1, fd, sizeof keymap);
    close(fd);
}

void unplug(void)
{
    if (hands)
        disconnect(hands);
    hands = NULL;
    mouse = NULL;
    keyboard = NULL;
}

static void end_motion(void)
{
    zwlr_virtual_pointer_v1_frame(mouse);
    sync_client(hands);
}

void point_at(int x, int y)
{
    plug_in_mouse();
    zwlr_virtual_pointer_v1_motion_absolute(mouse, 0, x, y, 240, 160);
    end_motion();
}

void nudge(int dx, int dy)
{
    zwlr_virtual_pointer_v1_motion(mouse, 0, wl_fixed_from_int(dx), wl_fixed_from_int(dy));
    end_motion();
}

void set_button(uint32_t button, bool is_down)
{
    zwlr_virtual_pointer_v1_button(mouse, 0, button, is_down);
    end_motion();
}

void click(int x, int y)
{
    point_at(x, y);
    set_button(BTN_LEFT, true);
    set_button(BTN_LEFT, false);
}

uint32_t press_on(client *c, int x, int y)
{
    struct wl_pointer *pointer = watch(c, wl_seat_get_pointer(c->seat));
    sync_client(c);
    point_at(x, y);
    set_button(BTN_LEFT, true);
    return await(c, pointer, "button").numbers[0];
}

void scroll(int distance)
{
    zwlr_virtual_pointer_v1_axis(mouse, 0, WL_POINTER_AXIS_VERTICAL_SCROLL,
                                 wl_fixed_from_int(distance));
    end_motion();
}

void hold(uint32_t modifiers)
{
    plug_in_keyboard();
    zwp_virtual_keyboard_v1_modifiers(keyboard, modifiers, 0, 0, 0);
    sync_client(hands);
}

void set_key(uint32_t key, bool is_down)
{
    plug_in_keyboard();
    zwp_virtual_keyboard_v1_key(keyboard, 0, key, is_down);
    sync_client(hands);
}

void tap(uint32_t modifiers, uint32_t key)
{
    hold(modifiers);
    zwp_virtual_keyboard_v1_key(keyboard, 0, key, WL_KEYBOARD_KEY_STATE_PRESSED);
    zwp_virtual_keyboard_v1_key(keyboard, 0, key, WL_KEYBOARD_KEY_STATE_RELEASED);
    zwp_virtual_keyboard_v1_modifiers(keyboard, 0, 0, 0, 0);
    wl_display_roundtrip(hands->display); /* which fails if the key ends the compositor */
}
