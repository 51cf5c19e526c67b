/* What culling saves, and what still instances cost the CPU. See docs/performance.md. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <scoria/scene.h>

#include "bench.h"

enum {
    WIDTH = 1280,
    HEIGHT = 720,
    SHEETS = 10,
    RINGS = 8, /* of a ball, each way */
    MOST_ROUNDS = 21,
};

typedef struct timing {
    double cpu;
    double whole;
} timing;

static sco_gpu *gpu;
static sco_image target;

static sco_mesh make_ball(sco_scene *scene)
{
    float points[(RINGS + 1) * RINGS][3];
    uint32_t indices[RINGS * RINGS][6];
    const float pi = acosf(-1);
    for (uint32_t i = 0; i < (RINGS + 1) * RINGS; i++) {
        uint32_t ring = i / RINGS;
        float down = pi * ((float)ring + 0.1f) / (RINGS + 0.2f);
        float around = 2 * pi * (float)(i % RINGS) / RINGS;
        memcpy(points[i],
               (float[]){sinf(down) * cosf(around), cosf(down), sinf(down) * sinf(around)},
               sizeof points[i]);
        uint32_t next = ring * RINGS + (i + 1) % RINGS;
        if (ring < RINGS)
            memcpy(indices[i], (uint32_t[]){i, next, next + RINGS, i, next + RINGS, i + RINGS},
                   sizeof indices[i]);
    }
    return sco_mesh_create(scene,
                           SCO_MESH_DESC(.vertex_count = (RINGS + 1) * RINGS,
                                         .positions = points[0], .normals = points[0],
                                         .index_count = RINGS * RINGS * 6, .indices = indices[0]),
                           &error);
}

static void place(sco_scene *scene, sco_mesh mesh, double size, const double at[3])
{
    const double transform[16] = {size, 0, 0,    0, 0,     size,  0,     0,
                                  0,    0, size, 0, at[0], at[1], at[2], 1};
    MUST(sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh, .transform = transform), &error).id);
}

/* Each sheet has `side` by `side` balls. */
static sco_scene *make_scene(const sco_environment *light, int side)
{
    sco_scene *scene = sco_scene_create(gpu, &error);
    MUST(scene && sco_scene_set_environment(scene, light, &error));
    sco_mesh ball = make_ball(scene);
    sco_mesh wall = sco_mesh_create(
        scene,
        SCO_MESH_DESC(.vertex_count = 4, .index_count = 6,
                      .indices = (uint32_t[]){0, 1, 2, 0, 2, 3},
                      .positions = (float[]){-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0}),
        &error);
    MUST(ball.id && wall.id);
    place(scene, wall, 1.2, (double[]){0, 0, -0.1});
    for (int sheet = 0; sheet < SHEETS; sheet++) {
        for (int row = 0; row < side; row++) {
            for (int column = 0; column < side; column++)
                place(scene, ball, 0.8 / side,
                      (double[]){(2.0 * column + 1) / side - 1, (2.0 * row + 1) / side - 1,
                                 -0.25 * sheet});
        }
    }
    return scene;
}

static timing time_frames(sco_scene *scene, sco_culling culling, int rounds)
{
    double cpu[MOST_ROUNDS];
    double whole[MOST_ROUNDS];
    for (int round = -2; round < rounds; round++) {
        uint64_t start = sco_now();
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(
            scene, frame,
            SCO_DRAW_DESC(.target = target, .camera = {.eye = {0, 0, 2.6}}, .culling = culling));
        MUST(sco_frame_submit(frame, &error));
        cpu[round < 0 ? 0 : round] = milliseconds_since(start);
        MUST(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error));
        whole[round < 0 ? 0 : round] = milliseconds_since(start);
    }
    return (timing){median(cpu, (size_t)rounds), median(whole, (size_t)rounds)};
}

int main(void)
{
    static uint8_t pictures[2][WIDTH * HEIGHT * 4];
    gpu = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    MUST(gpu);
    target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = WIDTH, .height = HEIGHT), &error);
    sco_environment *light = sco_environment_create(NULL, &error);
    MUST(target.id && light);
    sco_scene *few = make_scene(light, 10);
    sco_scene *many = make_scene(light, 100);

    timing small = time_frames(few, SCO_CULLING_AUTO, MOST_ROUNDS);
    timing culled = time_frames(many, SCO_CULLING_AUTO, MOST_ROUNDS);
    MUST(sco_image_read(gpu, target, NULL, pictures[0], sizeof pictures[0], &error));
    timing plain = time_frames(many, SCO_CULLING_OFF, 3);
    MUST(sco_image_read(gpu, target, NULL, pictures[1], sizeof pictures[1], &error));
    bool is_same = memcmp(pictures[0], pictures[1], sizeof pictures[0]) == 0;

    printf("%s\n100,000 instances, 90%% hidden: the pictures %s\n", sco_gpu_info(gpu)->name,
           is_same ? "are the same" : "DIFFER");
    printf("  culled %.0f ms, not culled %.0f ms: %.1f times as fast\n", culled.whole, plain.whole,
           plain.whole / culled.whole);
    printf("CPU time for a frame of still instances\n  1,000: %.3f ms, 100,000: %.3f ms: %.2f "
           "times as long\n",
           small.cpu, culled.cpu, culled.cpu / small.cpu);
    sco_scene_destroy(few);
    sco_scene_destroy(many);
    sco_environment_destroy(light);
    sco_gpu_destroy(gpu);
    return !is_same;
}
