/* What clusters save, and which way of shading is quickest. See docs/performance.md. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <scoria/light.h>

#include "bench.h"

enum {
    WIDTH = 640,
    HEIGHT = 360,
    MOST_ROUNDS = 5,
    WALLS = 4,
    MOST_CELLS = 128,
};

static sco_gpu *gpu;
static sco_image target;

static sco_node add_node(sco_scene *scene, sco_mesh mesh, const double transform[16])
{
    sco_node node =
        sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh, .transform = transform), &error);
    MUST(node.id);
    return node;
}

/* From -1 to 1, in this many cells each way. */
static sco_mesh make_square(sco_scene *scene, uint32_t cells)
{
    static float points[(MOST_CELLS + 1) * (MOST_CELLS + 1)][3];
    static uint32_t indices[MOST_CELLS * MOST_CELLS][6];
    uint32_t side = cells + 1;
    for (uint32_t i = 0; i < side * side; i++) {
        uint32_t row = i / side;
        uint32_t column = i % side;
        points[i][0] = 2 * (float)column / (float)cells - 1;
        points[i][1] = 2 * (float)row / (float)cells - 1;
        if (row < cells && column < cells)
            memcpy(indices[row * cells + column],
                   (uint32_t[]){i, i + 1, i + side + 1, i, i + side + 1, i + side},
                   sizeof indices[0]);
    }
    sco_mesh mesh =
        sco_mesh_create(scene,
                        SCO_MESH_DESC(.vertex_count = side * side, .positions = points[0],
                                      .index_count = 6 * cells * cells, .indices = indices[0]),
                        &error);
    MUST(mesh.id);
    return mesh;
}

/* A floor of 40 m that fills the picture, and low walls on it that are drawn from the back. */
static sco_scene *make_scene(const sco_environment *environment, int lights, bool casts,
                             uint32_t cells)
{
    sco_scene *scene = sco_scene_create(gpu, &error);
    MUST(scene && sco_scene_set_environment(scene, environment, &error));
    sco_mesh square = make_square(scene, cells);
    add_node(scene, square, (double[]){20, 0, 0, 0, 0, 0, -20, 0, 0, 1, 0, 0, 0, 0, 0, 1});
    for (int i = 0; i < WALLS; i++)
        add_node(scene, square,
                 (double[]){20, 0, 0, 0, 0, 1.5, 0, 0, 0, 0, 1, 0, 0, 1.5, 5.0 * i - 10, 1});

    /* An additive recurrence spreads them evenly, with no pattern that suits the clusters. */
    for (int i = 0; i < lights; i++) {
        double x = 40 * fmod(0.5 + i * 0.7548776662, 1) - 20;
        double z = 40 * fmod(0.5 + i * 0.5698402910, 1) - 20;
        sco_node node = add_node(scene, (sco_mesh){0},
                                 (double[]){1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0.5, z, 1});
        MUST(sco_node_set_light(scene, node,
                                SCO_LIGHT_DESC(.intensity = 1, .range = 1.5f, .no_shadow = !casts),
                                &error));
    }
    return scene;
}

static double time_frames(sco_scene *scene, sco_draw_desc way, int rounds)
{
    way.struct_size = sizeof way;
    way.target = target;
    way.camera = (sco_camera){.eye = {0, 14, 16}};
    double times[MOST_ROUNDS];
    for (int round = -1; round < rounds; round++) {
        uint64_t start = sco_now();
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(scene, frame, &way);
        MUST(sco_frame_submit(frame, &error));
        MUST(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error));
        times[round < 0 ? 0 : round] = milliseconds_since(start);
    }
    return median(times, (size_t)rounds);
}

static bool compare_clusters(const sco_environment *environment)
{
    static uint8_t pictures[2][WIDTH * HEIGHT * 4];
    sco_scene *scene = make_scene(environment, 1000, false, 1);
    sco_draw_desc way = {.samples = 1, .shading = SCO_SHADING_FORWARD};
    double binned = time_frames(scene, way, MOST_ROUNDS);
    MUST(sco_image_read(gpu, target, NULL, pictures[0], sizeof pictures[0], &error));
    way.without = SCO_WITHOUT_LIGHT_CLUSTERS;
    double looped = time_frames(scene, way, 1);
    MUST(sco_image_read(gpu, target, NULL, pictures[1], sizeof pictures[1], &error));
    sco_scene_destroy(scene);

    int difference = 0;
    for (size_t i = 0; i < sizeof pictures[0]; i++) {
        int gap = abs(pictures[0][i] - pictures[1][i]);
        difference = gap > difference ? gap : difference;
    }
    printf("1,000 small lights: the pictures differ by at most %d of 255\n", difference);
    printf("  clusters %.0f ms, a loop over all %.0f ms: %.1f times as fast\n", binned, looped,
           looped / binned);
    return difference <= 1;
}

static void compare_ways(const sco_environment *environment, int lights, bool casts, uint32_t cells)
{
    sco_scene *scene = make_scene(environment, lights, casts, cells);
    printf("  %4d %-15s", lights, casts ? "with shadows:" : "lights:");
    for (uint32_t samples = 1; samples <= 4; samples *= 4) {
        const sco_draw_desc ways[] = {
            {.samples = samples, .shading = SCO_SHADING_FORWARD, .depth_prepass = SCO_OFF},
            {.samples = samples, .shading = SCO_SHADING_FORWARD, .depth_prepass = SCO_ON},
            {.samples = samples, .shading = SCO_SHADING_DEFERRED},
        };
        for (size_t i = 0; i < sizeof ways / sizeof ways[0]; i++)
            printf(" %5.0f", time_frames(scene, ways[i], MOST_ROUNDS));
    }
    putchar('\n');
    sco_scene_destroy(scene);
}

int main(void)
{
    gpu = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    MUST(gpu);
    target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = WIDTH, .height = HEIGHT), &error);
    sco_environment *environment = sco_environment_create(NULL, &error);
    MUST(target.id && environment);
    puts(sco_gpu_info(gpu)->name);
    bool is_same = compare_clusters(environment);
    puts("Milliseconds: forward, with a pre-pass, and deferred; at 1 sample, then at 4");
    for (uint32_t cells = 2; cells <= MOST_CELLS; cells *= 8) {
        printf("%u triangles\n", (1 + WALLS) * 2 * cells * cells);
        compare_ways(environment, 0, false, cells);
        compare_ways(environment, 4, false, cells);
        compare_ways(environment, 1, true, cells);
        compare_ways(environment, 1000, false, cells);
    }
    sco_environment_destroy(environment);
    sco_gpu_destroy(gpu);
    return !is_same;
}
