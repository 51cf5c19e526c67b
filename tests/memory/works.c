#include "memory/works.h"

#include <scoria/light.h>

#define MOVED(scale, x, y, z) \
    ((const double[]){scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, 1, 0, x, y, z, 1})
/* Whether the handle is there, or can be made. */
#define HAVE(handle, made) ((handle).id || ((handle) = (made)).id)

static uint8_t greens[] = {0, 255, 0, 255, 0, 255, 0, 255};
static const sco_picture green = {2, 1, SCO_PIXEL_RGBA8, greens};
static const sco_mesh_desc square = {
    sizeof square,
    .vertex_count = 4,
    .positions = (const float[]){-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0},
    .uvs = {(const float[]){0, 1, 1, 1, 1, 0, 0, 0}},
    .index_count = 6,
    .indices = (const uint32_t[]){0, 1, 2, 0, 2, 3},
    .joints = (const uint16_t[16]){0},
    .weights = (const float[16]){[0] = 1, [4] = 1, [8] = 1, [12] = 1},
};

static bool refill_texture(void *scene, uint64_t id, sco_error *failure)
{
    return sco_texture_refill(scene, (sco_texture){id}, &green, failure);
}

static bool refill_mesh(void *scene, uint64_t id, sco_error *failure)
{
    return sco_mesh_refill(scene, (sco_mesh){id}, &square, failure);
}

static bool make_assets(workbench *bench)
{
    sco_scene *scene = bench->scene;
    sco_error *failure = &bench->error;
    sco_mesh_desc mesh = square;
    mesh.refill = (sco_refill){refill_mesh, scene};
    const sco_texture_desc *texture =
        SCO_TEXTURE_DESC(.picture = &green, .refill = {refill_texture, scene});
    if (!HAVE(bench->texture, sco_texture_create(scene, texture, failure)))
        return false;
    const sco_material_desc *paint =
        SCO_MATERIAL_DESC(.roughness = 1, .base_color_map = {bench->texture});
    return HAVE(bench->paint, sco_material_create(scene, paint, failure)) &&
           HAVE(bench->mesh, sco_mesh_create(scene, &mesh, failure));
}

/* A joint holds a small card over a floor, and a spot light throws its shadow on the middle. */
static bool make_nodes(workbench *bench)
{
    sco_scene *scene = bench->scene;
    sco_error *failure = &bench->error;
    const sco_node_desc *drawn = SCO_NODE_DESC(.mesh = bench->mesh, .material = bench->paint);
    const sco_node_desc *joint = SCO_NODE_DESC(.transform = MOVED(0.25, -0.5, 0, 1));
    const sco_node_desc *lamp = SCO_NODE_DESC(.transform = MOVED(1, -2, 0, 4));
    const sco_skin_desc *skin = SCO_SKIN_DESC(.joint_count = 1, .joints = &bench->joint);
    const sco_light_desc *spot =
        SCO_LIGHT_DESC(.type = SCO_LIGHT_SPOT, .intensity = 50, .inner_cone = 0.7f);
    return HAVE(bench->floor, sco_node_create(scene, drawn, failure)) &&
           HAVE(bench->card, sco_node_create(scene, drawn, failure)) &&
           HAVE(bench->joint, sco_node_create(scene, joint, failure)) &&
           HAVE(bench->lamp, sco_node_create(scene, lamp, failure)) &&
           HAVE(bench->skin, sco_skin_create(scene, skin, failure)) &&
           sco_node_set_skin(scene, bench->card, bench->skin, failure) &&
           sco_node_set_light(scene, bench->lamp, spot, failure);
}

static sco_frame *prepare_scene(workbench *bench)
{
    if (!bench->scene)
        bench->scene = sco_scene_create(bench->gpu, &bench->error);
    if (!bench->scene || !make_assets(bench) || !make_nodes(bench))
        return NULL;
    sco_frame *frame = sco_frame_begin(bench->gpu);
    sco_scene_draw(bench->scene, frame,
                   SCO_DRAW_DESC(.target = bench->target, .tone_mapper = SCO_TONE_LINEAR,
                                 .camera = {.eye = {0, 0, 10}, .half_height = 1}));
    return frame;
}

static void check_scene(const workbench *bench)
{
    assert_pixel(bench->pixels[16][18], 0, 0, 0, 255, 0);
    /* By Lambert's law 0.60 on the floor, and over 1 on the card. Red is only the specular part. */
    assert_in_range(bench->pixels[16][24][1], 197, 209);
    assert_in_range(bench->pixels[16][24][0], 0, 40);
    assert_int_equal(bench->pixels[16][8][1], 255);
}

static sco_frame *prepare_canvas(workbench *bench)
{
    if (!bench->canvas)
        bench->canvas = sco_canvas_create(bench->gpu, &bench->error);
    if (!bench->canvas)
        return NULL;
    const sco_canvas_vertex corner[] = {{32, 32, .color = {0, 0, 255, 255}},
                                        {32, 24, .color = {0, 0, 255, 255}},
                                        {0, 32, .color = {0, 0, 255, 255}}};
    sco_canvas_clear(bench->canvas);
    sco_canvas_push_clip(bench->canvas, (sco_area){0, 0, SIDE, SIDE}, 2);
    sco_canvas_text(bench->canvas,
                    SCO_TEXT_DESC(.text = "\u2588 a", .size = 20, .color = {1, 0, 0, 1}));
    sco_canvas_pop_clip(bench->canvas);
    sco_canvas_triangles(bench->canvas, SCO_TRIANGLES_DESC(.vertices = corner, .vertex_count = 3));
    sco_frame *frame = sco_frame_begin(bench->gpu);
    sco_canvas_draw(bench->canvas, frame, SCO_CANVAS_DRAW_DESC(.target = bench->target));
    return frame;
}

static void check_canvas(const workbench *bench)
{
    assert_pixel(bench->pixels[10][6], 255, 0, 0, 255, 0);
    assert_pixel(bench->pixels[30][30], 0, 0, 255, 255, 0);
}

static sco_frame *prepare_composer(workbench *bench)
{
    if (!bench->composer)
        bench->composer = sco_composer_create(bench->gpu, &bench->error);
    sco_composer *composer = bench->composer;
    if (!composer)
        return NULL;
    sco_composer_begin(composer,
                       SCO_OUTPUT_DESC(.width = SIDE, .height = SIDE, .background = {0, 0, 0, 1}));
    sco_composer_add(composer, SCO_LAYER_DESC(.color = {1, 1, 1, 1}, .box = {0, 0, 16, SIDE}));
    sco_composer_add(composer, SCO_LAYER_DESC(.box = {0, 0, SIDE, 16}, .blur = 3));
    if (!sco_composer_end(composer, NULL, &bench->error))
        return NULL;
    sco_frame *frame = sco_frame_begin(bench->gpu);
    sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = bench->target));
    return frame;
}

static void check_composer(const workbench *bench)
{
    /* 20% of a Gaussian lies beyond 2.5 / 3 of its deviation. */
    assert_pixel(bench->pixels[8][18], 52, 52, 52, 255, 4);
    assert_pixel(bench->pixels[24][18], 0, 0, 0, 255, 0);
}

const work scene_work = {"scene", prepare_scene, check_scene};
const work canvas_work = {"canvas", prepare_canvas, check_canvas};
const work composer_work = {"composer", prepare_composer, check_composer};

bool work_run(const work *what, workbench *bench)
{
    const sco_image_desc *target =
        SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = SIDE, .height = SIDE);
    if (!HAVE(bench->target, sco_image_create(bench->gpu, target, &bench->error)))
        return false;
    sco_frame *frame = what->prepare(bench);
    return frame && sco_frame_submit(frame, &bench->error) &&
           sco_image_read(bench->gpu, bench->target, NULL, bench->pixels, sizeof bench->pixels,
                          &bench->error);
}

void workbench_clear(workbench *bench)
{
    sco_scene_destroy(bench->scene);
    sco_canvas_destroy(bench->canvas);
    sco_composer_destroy(bench->composer);
    sco_image_destroy(bench->gpu, bench->target);
    *bench = (workbench){bench->gpu};
}
