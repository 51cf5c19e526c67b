#include "screen.h"

#include "layout.h"

enum {
    WIDTH = 384,
    HEIGHT = 128,
    BARS = 9,
};

/* A wedge: the corners of its sloping face, row by row, and then the two behind it. */
static void place_corners(vec3s corners[6])
{
    for (int side = 0; side < 2; side++) {
        float right = side ? 0.38f : -0.02f;
        float front = side ? 1.07f : 1.2f;
        corners[side] = above_spot(right - 0.03f, 0.1f, front - 0.09f);
        corners[2 + side] = spot(right, front);
        corners[4 + side] = spot(right - 0.045f, front - 0.135f);
    }
}

static bool shape_part(demo_mesh *part, sco_error *error)
{
    static const uint32_t face[] = {0, 2, 1, 1, 2, 3};
    static const uint32_t body[] = {0, 4, 2, 1, 3, 5, 0, 1, 4, 1, 5, 4};
    static const float uvs[] = {0, 0, 1, 0, 0, 1, 1, 1};
    vec3s corners[6];
    place_corners(corners);
    sco_mesh_desc *shapes[] = {
        SCO_MESH_DESC(.label = "screen", .vertex_count = 4, .positions = corners[0].raw,
                      .uvs = {uvs}, .index_count = 6, .indices = face),
        SCO_MESH_DESC(.label = "stand", .vertex_count = 6, .positions = corners[0].raw,
                      .index_count = 12, .indices = body),
    };
    return demo_mesh_put(part, shapes[part->kind], error);
}

static bool add_part(demo_screen *screen, const demo_extras_desc *desc, uint32_t kind,
                     const sco_material_desc *look, sco_error *error)
{
    demo_mesh *part = &screen->parts[kind];
    *part = (demo_mesh){desc->scene, shape_part, kind};
    if (!shape_part(part, error))
        return false;
    sco_node_desc *node = SCO_NODE_DESC(.parent = desc->root, .mesh = part->handle,
                                        .material = sco_material_create(desc->scene, look, error));
    bool ok = node->material.id && sco_node_create(desc->scene, node, error).id;
    sco_material_destroy(desc->scene, node->material);
    sco_mesh_destroy(desc->scene, node->mesh);
    return ok;
}

static bool add_wedge(demo_screen *screen, const demo_extras_desc *desc, sco_texture picture,
                      sco_error *error)
{
    const sco_model_sampler clamped = {SCO_MODEL_WRAP_CLAMP, SCO_MODEL_WRAP_CLAMP};
    return add_part(screen, desc, 0,
                    SCO_MATERIAL_DESC(.label = "screen", .base_color = {0, 0, 0, 1},
                                      .roughness = 0.15f, .emissive = {1, 1, 1},
                                      .emissive_map = {picture, clamped}),
                    error) &&
           add_part(screen, desc, 1,
                    SCO_MATERIAL_DESC(.label = "stand", .base_color = {0.8f, 0.56f, 0.24f, 1},
                                      .metallic = 1, .roughness = 0.35f),
                    error);
}

bool screen_open(demo_screen *screen, const demo_extras_desc *desc, sco_error *error)
{
    screen->canvas = sco_canvas_create(desc->gpu, error);
    if (!screen->canvas)
        return false;
    screen->font = sco_font_get(screen->canvas, SCO_FONT_DESC(.name = "sans-serif:bold"), NULL);
    screen->image = sco_image_create(
        desc->gpu,
        SCO_IMAGE_DESC(.label = "screen", .width = WIDTH, .height = HEIGHT, .mips = 5,
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET | SCO_IMAGE_COPY),
        error);
    if (!screen->image.id)
        return false;
    sco_texture picture = sco_texture_create(
        desc->scene, SCO_TEXTURE_DESC(.label = "screen", .image = screen->image), error);
    bool ok = picture.id && add_wedge(screen, desc, picture, error);
    sco_texture_destroy(desc->scene, picture);
    return ok;
}

void screen_close(demo_screen *screen, sco_gpu *gpu)
{
    sco_canvas_destroy(screen->canvas);
    sco_image_destroy(gpu, screen->image);
}

/* The rock's name, and a trace of its tremors that has the whole screen if there is no font. */
void screen_draw(const demo_screen *screen, sco_frame *frame, double seconds)
{
    sco_canvas *canvas = screen->canvas;
    sco_canvas_clear(canvas);
    sco_canvas_rect(canvas, SCO_SHAPE_DESC(.box = {0, 0, WIDTH, HEIGHT}, .border = 5,
                                           .color = sco_rgba(0x0c0d10ff),
                                           .border_color = sco_rgba(0xb08c50ff)));
    if (screen->font.id)
        sco_canvas_text(canvas, SCO_TEXT_DESC(.text = "Scoria", .font = screen->font, .size = 60,
                                              .x = 24, .y = 28, .color = sco_rgba(0xf2efe8ff)));

    float left = screen->font.id ? 254 : 28;
    float pitch = (WIDTH - 22 - left) / BARS;
    float phase = 2 * GLM_PIf * (float)seconds / LOOP_SECONDS;
    for (int i = 0; i < BARS; i++) {
        float wave = sinf(3 * phase + 0.9f * (float)i) * cosf(2 * phase - 0.4f * (float)i);
        float height = 44 + 30 * wave;
        sco_area bar = {left + pitch * (float)i, (HEIGHT - height) / 2, pitch * 0.6f, height};
        sco_canvas_rect(canvas,
                        SCO_SHAPE_DESC(.box = bar, .radius = 4, .color = sco_rgba(0xff8a3dff)));
    }
    sco_canvas_draw(canvas, frame,
                    SCO_CANVAS_DRAW_DESC(.target = screen->image, .load = SCO_LOAD_CLEAR,
                                         .linear_light = true));
    sco_frame_generate_mips(frame, screen->image);
}
