add_executable(scoria-compositor
    cursor.c decoration.c device.c feedback.c frame.c grab.c hold.c keyboard.c layers.c main.c
    options.c output.c pacing.c placement.c pointer.c report.c seat.c server.c surface.c wallpaper.c
    window.c)
scoria_protocols(scoria-compositor server stable/xdg-shell/xdg-shell.xml)
target_link_libraries(scoria-compositor PRIVATE Scoria::wlroots scoria-compositor-needs m)
scoria_strict(scoria-compositor)
# Most listeners have no use for their event.
target_compile_options(scoria-compositor PRIVATE -Wno-unused-parameter -fno-math-errno)
scoria_install_binary(scoria-compositor)
