if(SCORIA_WLROOTS_MINOR EQUAL 15)
    set(interface interface_0_15.c)
else()
    set(interface interface_0_18.c)
endif()

add_library(scoria-wlroots SHARED
    buffer.c deliver.c dmabuf.c frame.c node.c quads.c read.c renderer.c target.c texture.c
    ${interface})
scoria_strict(scoria-wlroots)
scoria_shaders(scoria-wlroots shaders/quad.vert shaders/fill.frag shaders/texture.frag)
target_include_directories(scoria-wlroots PRIVATE ${SCORIA_CGLM_INCLUDE_DIRS})
# From 0.19 on, this opens the fields that a renderer's implementation needs.
target_compile_definitions(scoria-wlroots PRIVATE WLR_PRIVATE=)
target_compile_definitions(scoria-wlroots PUBLIC
    WLR_USE_UNSTABLE $<BUILD_INTERFACE:SCORIA_WLROOTS_MINOR=${SCORIA_WLROOTS_MINOR}>)
target_link_libraries(scoria-wlroots
    PUBLIC scoria $<BUILD_INTERFACE:scoria-wlroots-needs>
    PRIVATE scoria-base
    INTERFACE $<INSTALL_INTERFACE:PkgConfig::SCORIA_WLROOTS_PEERS>)
scoria_library(scoria-wlroots wlroots DESCRIPTION "A wlr_renderer that draws with Scoria"
    OBJECTS scoria-wlroots scoria-base
    REQUIRES scoria ${SCORIA_WLROOTS_PEERS} CFLAGS -DWLR_USE_UNSTABLE)

add_library(scoria-wlroots-preload MODULE preload.c)
scoria_strict(scoria-wlroots-preload)
target_link_libraries(scoria-wlroots-preload PRIVATE scoria-wlroots)
scoria_install_binary(scoria-wlroots-preload LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")

# So that the three libraries work from any folder that they are copied to.
set_target_properties(scoria-wlroots scoria-wlroots-preload PROPERTIES BUILD_RPATH_USE_ORIGIN ON)
