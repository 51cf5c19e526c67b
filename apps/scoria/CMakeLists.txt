# The table of options, which the manual page and the completions are made from too.
add_library(scoria-options OBJECT options.c values.c)
target_include_directories(scoria-options PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(scoria-options PUBLIC m)
scoria_strict(scoria-options)
add_subdirectory(share)

add_executable(scoria-cli
    arguments.c bench.c camera.c columns.c devices.c figures.c framing.c heap.c help.c info.c json.c
    loading.c main.c output.c render.c report.c shot.c spelling.c
    batch.c batch_list.c film.c posing.c recovery.c refining.c sequence.c y4m.c
    demo/bake.c demo/extras.c demo/mesh.c demo/motion.c demo/noise.c demo/patterns.c demo/rock.c
    demo/scatter.c demo/screen.c demo/shapes.c demo/stage.c demo/still_life.c)
set_target_properties(scoria-cli PROPERTIES OUTPUT_NAME scoria)
target_include_directories(scoria-cli SYSTEM PRIVATE ${SCORIA_CGLM_INCLUDE_DIRS})
target_link_libraries(scoria-cli PRIVATE
    scoria-options Scoria::scoria Scoria::import scoria-program-needs Threads::Threads m)
scoria_strict(scoria-cli)
# Nothing here reads errno after a maths function, and without it they can be inlined.
target_compile_options(scoria-cli PRIVATE -fno-math-errno)
scoria_install_binary(scoria-cli)

if(SCORIA_HAS_VIEWER)
    # The parts that need no window and no device, which tests link too.
    add_library(scoria-viewer-logic OBJECT
        view/controls.c view/playback.c view/playlist.c view/rig.c view/watch.c)
    target_include_directories(scoria-viewer-logic PUBLIC .)
    target_link_libraries(scoria-viewer-logic PUBLIC Scoria::scoria Threads::Threads m)
    scoria_strict(scoria-viewer-logic)

    target_sources(scoria-cli PRIVATE
        view/actions.c view/content.c view/display.c view/fetch.c view/overlay.c view/panels.c
        view/resting.c view/screenshot.c view/sdl.c view/stage.c view/timeline.c view/view.c
        view/viewpoint.c)
    # Only SDL's headers: the viewer loads the library when it starts.
    target_include_directories(scoria-cli SYSTEM PRIVATE ${SCORIA_MODULE_sdl2_INCLUDE_DIRS})
    target_link_libraries(scoria-cli PRIVATE scoria-viewer-logic ${CMAKE_DL_LIBS})
else()
    target_sources(scoria-cli PRIVATE view/left_out.c)
endif()
