if(SCORIA_LAVAPIPE)
    add_executable(test-lamp lamp.c)
    target_link_libraries(test-lamp PRIVATE m)
    add_dependencies(test-lamp example-lamp)
    scoria_add_device_test(examples-lamp example-lamp lamp.ppm RIGS lavapipe)
    set_property(TEST examples-lamp.lavapipe APPEND PROPERTY ENVIRONMENT SCORIA_VALIDATE=1)
    set_tests_properties(examples-lamp.lavapipe PROPERTIES
        FIXTURES_SETUP lamp FAIL_REGULAR_EXPRESSION "validation: ")
    scoria_add_test(examples-lamp-picture test-lamp lamp.ppm)
    set_tests_properties(examples-lamp-picture PROPERTIES FIXTURES_REQUIRED lamp LABELS lavapipe)
endif()

if(NOT TARGET test-screen)
    message(STATUS "The examples are not tested, as windows are not")
    return()
endif()

add_library(test-running OBJECT running.c)
target_link_libraries(test-running PUBLIC test-screen)
target_compile_definitions(test-running PUBLIC EXAMPLES="${PROJECT_BINARY_DIR}/examples/")

add_executable(test-examples examples.c)
target_link_libraries(test-examples PRIVATE test-running test-screen)
target_compile_definitions(test-examples PRIVATE
    SOURCES="${PROJECT_SOURCE_DIR}/examples/"
    HAS_CUBE=$<TARGET_EXISTS:example-cube>)
foreach(name own_pass render_to_texture threads triangle filter cube model)
    if(TARGET example-${name})
        add_dependencies(test-examples example-${name})
    endif()
endforeach()
scoria_add_window_test(examples x11 test-examples)

if(TARGET example-video)
    add_executable(test-examples-video video.c)
    target_link_libraries(test-examples-video PRIVATE test-running test-screen)
    add_dependencies(test-examples-video example-video)
    scoria_add_window_test(examples-video x11 test-examples-video)
endif()
