set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bench")

add_executable(bench-difference difference.c)
target_link_libraries(bench-difference PRIVATE Scoria::import)

add_library(bench-glb OBJECT glb.c)
target_link_libraries(bench-glb PUBLIC m)

add_executable(bench-big-model big_model.c)
target_link_libraries(bench-big-model PRIVATE bench-glb)

add_library(bench-support OBJECT bench.c)
target_link_libraries(bench-support PUBLIC Scoria::scoria)

pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
add_executable(bench-stand-ins stand_ins.c)
target_link_libraries(bench-stand-ins PRIVATE bench-support bench-glb Scoria::import PkgConfig::STB)

add_library(bench-raw OBJECT raw.c)

pkg_check_modules(VULKAN REQUIRED IMPORTED_TARGET vulkan)
add_executable(bench-bare bare.c)
target_link_libraries(bench-bare PRIVATE bench-raw PkgConfig::VULKAN)
scoria_shaders(bench-bare effect.vert draw.frag)

add_executable(bench-gpu gpu.c raw_loop.c)
target_link_libraries(bench-gpu PRIVATE bench-support bench-raw)
scoria_shaders(bench-gpu draw.vert draw.frag effect.vert effect.frag)

add_executable(bench-instances instances.c)
target_link_libraries(bench-instances PRIVATE bench-support m)

add_executable(bench-canvas canvas.c)
target_link_libraries(bench-canvas PRIVATE bench-support)

add_executable(bench-lights lights.c)
target_link_libraries(bench-lights PRIVATE bench-support m)

pkg_check_modules(PIXMAN REQUIRED IMPORTED_TARGET pixman-1)
add_executable(bench-desktop desktop.c)
target_link_libraries(bench-desktop PRIVATE bench-support PkgConfig::PIXMAN)

if(TARGET scoria-compositor AND WAYLAND_CLIENT_FOUND)
    add_executable(bench-churn churn.c)
    scoria_protocols(bench-churn client stable/xdg-shell/xdg-shell.xml)
    target_link_libraries(bench-churn PRIVATE PkgConfig::WAYLAND_CLIENT)
    target_compile_options(bench-churn PRIVATE -Wno-unused-parameter)
endif()

add_executable(bench-desktop-bytes desktop_bytes.c)
target_link_libraries(bench-desktop-bytes PRIVATE bench-support)

add_executable(bench-crowd crowd.c)
target_link_libraries(bench-crowd PRIVATE bench-glb)

add_executable(bench-layers layers.c)
target_link_libraries(bench-layers PRIVATE bench-support)
