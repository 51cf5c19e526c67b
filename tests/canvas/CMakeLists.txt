pkg_check_modules(PIXMAN REQUIRED IMPORTED_TARGET pixman-1)

add_library(test-easel OBJECT easel.c)
target_link_libraries(test-easel PUBLIC test-support)

foreach(name IN ITEMS images shapes targets text)
    scoria_test(canvas-${name} DEVICE SOURCES ${name}.c
        LIBRARIES scoria test-easel PkgConfig::PIXMAN)
endforeach()

scoria_test(canvas-compose DEVICE SOURCES compose/main.c compose/damage.c compose/effects.c
    compose/layers.c compose/random.c SHADERS compose/spread.comp LIBRARIES scoria test-easel)
