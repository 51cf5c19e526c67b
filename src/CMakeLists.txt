if(SCORIA_FUZZ)
    add_compile_definitions(SCO_FUZZING)
endif()

add_subdirectory(base)
add_subdirectory(graph)
add_subdirectory(gpu)
add_subdirectory(canvas)
add_subdirectory(scene)

set(layers scoria-base scoria-host scoria-graph scoria-gpu scoria-canvas scoria-scene)
if(SCORIA_FUZZ)
    set(layers scoria-base scoria-host)
endif()

add_library(scoria SHARED)
target_link_libraries(scoria PRIVATE ${layers})
target_include_directories(scoria PUBLIC "${PROJECT_SOURCE_DIR}/include")
add_library(Scoria::scoria ALIAS scoria)

# The same code with its private functions in reach, for the tests of those.
add_library(scoria-internal STATIC EXCLUDE_FROM_ALL)
target_link_libraries(scoria-internal PUBLIC ${layers})

add_subdirectory(import)
if(TARGET Scoria::wlroots-headers)
    add_subdirectory(wlroots)
endif()
