/* Memory, fds and Vulkan objects stay flat. SCORIA_TEST_LONG=1 makes it 100,000 frames and 1,000
 * models, and prints the resident memory too. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/rig.h"
#include "cli/squares.h"
#include "gpu/drawing.h"

#include <scoria/compose.h>
#include <scoria/import.h>
#include <scoria/scene.h>
#include <scoria/stats.h>

#include "layer/control.h"
#include "texture.frag.h"

enum {
    SLOTS = 16,
    ROUNDS = 10,
    /* What is kept for a while is let go after this many frames that do without it. */
    SETTLING_FRAMES = 130,
};

typedef struct usage {
    long blocks;
    int fds;
    int objects;
    uint64_t device_bytes;
} usage;

static bool is_long;
static uint64_t seed = 1;
static sco_image target;
static sco_composer *composer;
static sco_scene *scene;

static uint32_t pick(uint32_t limit)
{
    return test_random(&seed, limit);
}

static usage settle(void)
{
    for (int i = 0; i < SETTLING_FRAMES; i++)
        submit(sco_frame_begin(gpu));
    assert_ok(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error), &error);
    submit(sco_frame_begin(gpu));
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return (usage){device_heap.live, test_count_fds(), layer_count.objects, stats.memory_used};
}

static void print_usage(int round, usage now)
{
    FILE *file = fopen("/proc/self/statm", "r");
    char line[128] = "";
    assert_true(file && fgets(line, sizeof line, file));
    fclose(file);
    char *resident;
    strtol(line, &resident, 10);
    printf("round %2d: %ld blocks, %d fds, %d objects, %llu device bytes, %.1f MiB resident\n",
           round, now.blocks, now.fds, now.objects, (unsigned long long)now.device_bytes,
           strtod(resident, NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20));
}

/* `work` ends with all that it made destroyed. The first half fills the pools and the caches. Rare
 * frames may still add a few things to those, but a leak adds one for each time that it happens. */
static void assert_flat(void (*work)(int count), int count)
{
    usage warm = {0};
    for (int round = 1; round <= ROUNDS; round++) {
        work(count / ROUNDS);
        usage now = is_long || round == ROUNDS / 2 || round == ROUNDS ? settle() : warm;
        if (is_long)
            print_usage(round, now);
        if (round <= ROUNDS / 2) {
            warm = now;
            continue;
        }
        assert_in_range(now.blocks, 0, warm.blocks + 4);
        assert_in_range(now.objects, 0, warm.objects + 4);
        assert_int_equal(now.fds, warm.fds);
        assert_int_equal(now.device_bytes, warm.device_bytes);
    }
}

typedef struct things {
    sco_image image;
    sco_image view;
    sco_buffer buffer;
    sco_pipeline pipeline;
    uint8_t grey;
} things;

static void destroy_things(things *slot)
{
    sco_image_destroy(gpu, slot->image);
    sco_buffer_destroy(gpu, slot->buffer);
    sco_pipeline_destroy(gpu, slot->pipeline);
    *slot = (things){0};
}

static void change(things *slot)
{
    static uint8_t bytes[32 * 32 * 4];
    uint32_t side = 1 + pick(32);
    if (slot->image.id && pick(3) == 0) {
        assert_ok(sco_image_resize(gpu, slot->image, side, side, &error), &error);
        assert_ok(sco_buffer_resize(gpu, slot->buffer, 1 + pick(1 << 18), &error), &error);
    } else {
        destroy_things(slot);
        slot->image = make_image(.width = side, .height = side, .mips = SCO_ALL_MIPS,
                                 .usage = SCO_IMAGE_SAMPLED | (pick(2) ? SCO_IMAGE_COPY : 0));
        slot->view = sco_image_create_view(gpu, slot->image, SCO_VIEW_DESC(.mips = 1), &error);
        slot->buffer = make_buffer(.size = 1 + pick(sizeof bytes), .data = bytes);
        slot->pipeline = make_pipeline(.fragment = SCO_SPIRV(texture_frag));
    }
    slot->grey = (uint8_t)pick(256);
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = slot->grey;
    assert_ok(sco_image_write(gpu, slot->image, NULL, bytes, sizeof bytes, &error), &error);
}

/* Through an image of the frame's, whose size varies. */
static void draw_things(const things *slot)
{
    sco_frame *frame = sco_frame_begin(gpu);
    uint32_t side = 4 << pick(3);
    sco_image between = sco_frame_image(
        frame, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = side, .height = side));
    one_draw draw = {slot->pipeline, {WHOLE}, slot->view};
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{between}}, .reads = {slot->view},
                                            .record = record_one_draw, .user = &draw));
    sco_range range;
    assert_non_null(sco_frame_stream(frame, 1 + pick(pick(50) ? 100 : 1 << 20), &range));

    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = SIDE, .height = SIDE));
    sco_composer_add(composer, SCO_LAYER_DESC(.id = 1 + pick(1000), .image = between,
                                              .box = {0, 0, SIDE, SIDE}, .blur = !pick(8)));
    assert_ok(sco_composer_end(composer, NULL, &error), &error);
    sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = target));
    submit(frame);
}

static void draw_frames(int count)
{
    things slots[SLOTS] = {0};
    for (int i = 0; i < count; i++) {
        things *slot = &slots[pick(SLOTS)];
        if (!slot->image.id || pick(2))
            change(slot);
        draw_things(slot);
        if (!pick(20))
            close(sco_gpu_completion_fd(gpu, sco_gpu_ticket(gpu), &error));
        if (!pick(40))
            assert_int_equal(pixel_of(target, 1, 1)[0], slot->grey);
    }
    for (size_t i = 0; i < SLOTS; i++)
        destroy_things(&slots[i]);
    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = SIDE, .height = SIDE));
    assert_ok(sco_composer_end(composer, NULL, &error), &error);
}

static void frames_with_resources_that_come_and_go(void **state)
{
    composer = sco_composer_create(gpu, &error);
    /* It keeps the shaders compiled, which would else be most of the time. */
    make_pipeline(.fragment = SCO_SPIRV(texture_frag));
    assert_flat(draw_frames, is_long ? 100000 : 600);
    sco_composer_destroy(composer);
}

static void load_models(int count)
{
    for (int i = 0; i < count; i++) {
        const sco_model_load_desc *desc =
            SCO_MODEL_LOAD_DESC(.host = sco_gpu_host(gpu), .scene = i % 2 ? NULL : "stripes");
        sco_model *model = sco_model_load(i % 2 ? "rig.gltf" : "squares.gltf", desc, &error);
        assert_ok(model, &error);
        sco_node root = sco_scene_add_model(scene, model, NULL, &error);
        sco_model_destroy(model);
        assert_ok(root.id, &error);
        double x = i % 2 * 100;
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(scene, frame,
                       SCO_DRAW_DESC(.target = target, .samples = 1,
                                     .camera = {.eye = {x, 0, 2}, .target = {x}}));
        submit(frame);
        assert_in_range(pixel_of(target, 1, 4)[0], 150, 255);
        sco_node_destroy(scene, root);
    }
}

static void models_that_are_loaded_and_drawn(void **state)
{
    write_squares();
    write_rig();
    scene = sco_scene_create(gpu, &error);
    assert_flat(load_models, is_long ? 1000 : 40);
    sco_scene_destroy(scene);
}

int main(void)
{
    is_long = getenv("SCORIA_TEST_LONG") != NULL;
    if (chdir(test_path("")) != 0 || open_device(NULL))
        return 1;
    target = make_image();
    const struct CMUnitTest tests[] = {
        device_test(frames_with_resources_that_come_and_go),
        device_test(models_that_are_loaded_and_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, close_device);
}
