pkg_check_modules(XKBCOMMON QUIET IMPORTED_TARGET GLOBAL xkbcommon)
if(NOT SCORIA_WLROOTS_MINOR MATCHES "^(15|18)$" OR NOT XKBCOMMON_FOUND OR
   NOT SCORIA_WAYLAND_PROTOCOLS)
    message(STATUS "Leaving out scoria-compositor, which needs wlroots 0.15 or 0.18, xkbcommon, "
        "wayland-scanner and wayland-protocols")
    return()
endif()

add_executable(scoria-compositor
    cursor.c decoration.c device.c feedback.c frame.c grab.c hold.c keyboard.c layers.c main.c
    options.c output.c pacing.c placement.c pointer.c report.c seat.c server.c surface.c wallpaper.c
    window.c)
scoria_protocols(scoria-compositor server stable/xdg-shell/xdg-shell.xml)
target_link_libraries(scoria-compositor PRIVATE Scoria::wlroots PkgConfig::XKBCOMMON m)
scoria_strict(scoria-compositor)
# Most listeners have no use for their event.
target_compile_options(scoria-compositor PRIVATE -Wno-unused-parameter -fno-math-errno)
