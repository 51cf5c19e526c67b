pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(CGLM REQUIRED cglm)

add_executable(scoria-cli
    arguments.c bench.c camera.c columns.c devices.c figures.c framing.c help.c info.c json.c
    loading.c main.c options.c output.c render.c report.c shot.c spelling.c values.c
    demo/bake.c demo/noise.c demo/patterns.c demo/rock.c demo/shapes.c demo/stage.c
    demo/still_life.c)
set_target_properties(scoria-cli PROPERTIES OUTPUT_NAME scoria)
target_include_directories(scoria-cli SYSTEM PRIVATE ${CGLM_INCLUDE_DIRS})
target_link_libraries(scoria-cli PRIVATE Scoria::scoria Scoria::import PkgConfig::JANSSON m)
scoria_strict(scoria-cli)
# Nothing here reads errno after a maths function, and without it they can be inlined.
target_compile_options(scoria-cli PRIVATE -fno-math-errno)
