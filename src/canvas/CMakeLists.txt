scoria_layer(scoria-canvas
    canvas.c clips.c draw.c images.c items.c pipelines.c shapes.c triangles.c
    compose/backdrop.c compose/composer.c compose/damage.c compose/filter.c compose/layer.c
    compose/passes.c compose/plan.c compose/zone.c
    text/atlas.c text/fonts.c text/glyphs.c text/paragraph.c text/text.c)
target_include_directories(scoria-canvas PRIVATE ${SCORIA_CGLM_INCLUDE_DIRS})
target_link_libraries(scoria-canvas PUBLIC scoria-canvas-needs)
scoria_shaders(scoria-canvas compose/blur.frag compose/box.vert compose/layer.frag
    shaders/item.frag shaders/item.vert shaders/triangles.frag shaders/triangles.vert)
