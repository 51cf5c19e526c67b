# What the program brings to a desktop and a shell.

add_executable(scoria-describe completions.c describe.c manual.c)
target_link_libraries(scoria-describe PRIVATE scoria-options)
target_compile_definitions(scoria-describe PRIVATE VERSION="${PROJECT_VERSION}")
set_target_properties(scoria-describe PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
scoria_strict(scoria-describe)

# The files lie in the build folder as they will below the prefix.
set(share "${PROJECT_BINARY_DIR}/share")
set(kinds man bash zsh fish)
set(files man/man1/scoria.1 bash-completion/completions/scoria zsh/site-functions/_scoria
    fish/vendor_completions.d/scoria.fish)
list(TRANSFORM files PREPEND "${share}/")
foreach(kind file IN ZIP_LISTS kinds files)
    cmake_path(GET file PARENT_PATH folder)
    file(MAKE_DIRECTORY "${folder}")
    add_custom_command(OUTPUT "${file}" COMMAND scoria-describe ${kind} "${file}"
        DEPENDS scoria-describe VERBATIM)
endforeach()
add_custom_target(scoria-share ALL DEPENDS ${files})

set(mime_types model/gltf-binary model/gltf+json model/x-fbx model/obj model/stl model/x-ply
    model/vnd.collada+xml model/3mf image/x-3ds)
configure_file(scoria.thumbnailer.in "${share}/thumbnailers/scoria.thumbnailer" @ONLY)
configure_file(scoria.desktop.in "${share}/applications/scoria.desktop" @ONLY)
configure_file(scoria.xml "${share}/mime/packages/scoria.xml" COPYONLY)
configure_file(scoria.svg "${share}/icons/hicolor/scalable/apps/scoria.svg" COPYONLY)
configure_file(scoria-thumbnailer "${PROJECT_BINARY_DIR}/bin/scoria-thumbnailer" COPYONLY)

if(NOT SCORIA_INSTALL)
    return()
endif()
add_dependencies(scoria-installable scoria-share)
install(PROGRAMS scoria-thumbnailer TYPE BIN)
install(DIRECTORY "${share}/man/" TYPE MAN)
foreach(folder bash-completion fish mime thumbnailers)
    install(DIRECTORY "${share}/${folder}" TYPE DATA)
endforeach()
# Debian's zsh looks for packages' completions in a folder of its own.
foreach(folder site-functions vendor-completions)
    install(DIRECTORY "${share}/zsh/site-functions/" DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/${folder}")
endforeach()
install(DIRECTORY "${share}/applications" "${share}/icons" TYPE DATA)
