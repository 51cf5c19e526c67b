/* Each way to build a frame wrongly gives its own message. Nothing wrong reaches the driver, as
 * validation is on, and the rest of the frame still runs. */
#include "gpu/drawing.h"

#include <math.h>
#include <unistd.h>

#include <scoria/dmabuf.h>

#include "add.comp.h"
#include "brighten.comp.h"
#include "buffers.frag.h"
#include "mesh.vert.h"
#include "texture.frag.h"
#include "two_targets.frag.h"

static struct {
    sco_image target, other, depth, texture, storage, numbers, samples, cube, dead_image;
    sco_buffer plain, vertices, writable, dead_buffer;
    sco_pipeline flat, textured, buffers, mesh, two_targets, add, brighten, dead_pipeline;
    sco_image witness;
} the;

static const sco_sampler linear = {0};

static int set_up(void **state)
{
    if (open_device(state))
        return -1;
    const uint32_t all = SCO_IMAGE_SAMPLED | SCO_IMAGE_STORAGE | SCO_IMAGE_COPY | SCO_IMAGE_TARGET;
    the.target = make_image(.label = "target");
    the.other = make_image(.label = "other", .width = 4);
    the.depth = make_image(.label = "depth", .format = SCO_FORMAT_D32F);
    the.texture = make_image(.label = "texture", .usage = SCO_IMAGE_SAMPLED);
    the.storage = make_image(.label = "storage", .mips = 2, .usage = all);
    the.numbers = make_image(.label = "numbers", .format = SCO_FORMAT_R32_UINT);
    the.samples = make_image(.label = "samples", .samples = 4);
    the.cube = make_image(.label = "cube", .type = SCO_IMAGE_CUBE, .usage = SCO_IMAGE_SAMPLED);
    the.witness = make_image();
    the.plain = make_buffer(.label = "plain", .size = 1024);
    the.vertices = make_buffer(.label = "vertices", .size = 64, .usage = SCO_BUFFER_VERTEX);
    the.writable = make_buffer(.label = "writable", .size = 64,
                               .usage = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPY | SCO_BUFFER_INDEX);
    the.flat = make_pipeline(.label = "flat");
    the.textured = make_pipeline(.label = "textured", .fragment = SCO_SPIRV(texture_frag));
    the.buffers = make_pipeline(.label = "buffers", .fragment = SCO_SPIRV(buffers_frag));
    the.two_targets = make_pipeline(.label = "two", .fragment = SCO_SPIRV(two_targets_frag));
    the.mesh = make_pipeline(.label = "mesh", .vertex = SCO_SPIRV(mesh_vert),
                             .attributes = {
                                 {SCO_FORMAT_RG32F}, {SCO_FORMAT_RG32F}, {SCO_FORMAT_RGBA8, 1}});
    the.add = make_pipeline(.label = "add", .compute = SCO_SPIRV(add_comp));
    the.brighten = make_pipeline(.label = "brighten", .compute = SCO_SPIRV(brighten_comp));
    sco_image_destroy(gpu, the.dead_image = make_image());
    sco_buffer_destroy(gpu, the.dead_buffer = make_buffer(.size = 4));
    sco_pipeline_destroy(gpu, the.dead_pipeline = make_pipeline());
    return 0;
}

/* Submits the frame with one good pass more, which must run although the frame fails. */
static void check_failure(sco_frame *frame, sco_error_code code, const char *words, int line)
{
    sco_frame_add_pass(
        frame, SCO_PASS_DESC(.colors = {{the.witness, .clear = {(float)(line % 256) / 255}}}));
    sco_error failure = {0};
    sco_frame_submit(frame, &failure);
    check_error(&failure, code, words, __FILE__, line);
    assert_int_equal(pixel_of(the.witness, 0, 0)[0], line % 256);
}

static void check_pass(const sco_pass_desc *desc, sco_error_code code, const char *words, int line)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, desc);
    check_failure(frame, code, words, line);
}

#define bad_pass(code, words, ...)                                                                \
    check_pass(SCO_PASS_DESC(.label = "bad", .keep = true, __VA_ARGS__), SCO_ERROR_##code, words, \
               __LINE__)

static void declarations_are_checked(void **state)
{
    bad_pass(STALE_HANDLE, "pass \"bad\": the image handle", .colors = {{the.dead_image}});
    bad_pass(STALE_HANDLE, "the buffer handle", .read_buffers = {the.dead_buffer});
    bad_pass(USAGE, "\"texture\" cannot be a target, as its usage lacks SCO_IMAGE_TARGET",
             .colors = {{the.texture}});
    bad_pass(USAGE, "lacks SCO_IMAGE_STORAGE", .writes = {the.target});
    bad_pass(USAGE, "lacks SCO_IMAGE_COPY", .reads = {the.texture}, .copy = true);
    bad_pass(USAGE, "lacks SCO_BUFFER_WRITABLE", .write_buffers = {the.plain});
    bad_pass(USAGE, "lacks SCO_BUFFER_COPY", .write_buffers = {the.plain}, .copy = true);
    bad_pass(USAGE, "\"depth\" is D32F, and cannot be a colour target", .colors = {{the.depth}});
    bad_pass(USAGE, "cannot be a depth target", .depth = {the.target});
    bad_pass(USAGE, "\"other\" is 4x8, but \"target\" is 8x8",
             .colors = {{the.target}, {the.other}});
    bad_pass(USAGE, "has 4 samples, and another has 1", .colors = {{the.target}, {the.samples}});
    bad_pass(USAGE, "is a target twice", .colors = {{the.target}, {the.target}});
    bad_pass(USAGE, "cannot also read or write", .colors = {{the.target}}, .reads = {the.target});
    bad_pass(USAGE, "cannot be resolved into", .colors = {{the.target, .resolve = the.storage}});
    bad_pass(USAGE, "7 is not a way to load", .colors = {{the.target, 7}});
    bad_pass(USAGE, "outside 0 to 1", .depth = {the.depth, .clear = NAN});
    bad_pass(USAGE, "read-only depth target cannot be resolved",
             .depth = {the.depth, .read_only = true, .resolve = the.depth});
    bad_pass(USAGE, "its area of 5x0 at 4,0 lies outside", .colors = {{the.target}},
             .area = {4, 0, 5});
    bad_pass(USAGE, "cannot be `copy` or `async`", .colors = {{the.target}}, .async = true);
}

static void a_frames_images_end_with_it(void **state)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image image =
        sco_frame_image(frame, SCO_IMAGE_DESC(.label = "brief", .width = 1, .height = 1));
    assert_false(sco_image_write(gpu, image, NULL, "rgba", 4, &error));
    assert_error(&error, SCO_ERROR_USAGE, "belongs to a frame");
    sco_frame_add_pass(frame, SCO_PASS_DESC(.reads = {image}, .keep = true));
    check_failure(frame, SCO_ERROR_USAGE, "\"brief\", which no earlier pass has written", __LINE__);
    bad_pass(STALE_HANDLE, "its frame has ended", .colors = {{image}});

    frame = sco_frame_begin(gpu);
    assert_false(
        sco_frame_image(frame, SCO_IMAGE_DESC(.width = 1, .height = 1, .data = "rgba")).id);
    check_failure(frame, SCO_ERROR_USAGE, "takes no data", __LINE__);
    frame = sco_frame_begin(gpu);
    sco_range range;
    assert_null(sco_frame_stream(frame, SIZE_MAX, &range));
    check_failure(frame, SCO_ERROR_DEVICE_MEMORY, "buffer \"stream\"", __LINE__);
}

static void frames_come_one_at_a_time(void **state)
{
    sco_frame_begin(gpu);
    sco_frame *frame = sco_frame_begin(gpu);
    check_failure(frame, SCO_ERROR_USAGE, "begun before the last one was submitted", __LINE__);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "a frame that had been submitted");
    submit(sco_frame_begin(gpu));
}

/* Each case is a record callback's body; the macro makes the table and the switch from one list. */
#define DRAW(pipeline) (sco_set_pipeline(c, the.pipeline), draw_rectangle(c, (rectangle){WHOLE}))
#define DRAW_FLAT_WITH(change) \
    (sco_set_pipeline(c, the.flat), change, draw_rectangle(c, (rectangle){WHOLE}))
#define SAMPLE(image, sampler) (sco_bind_image(c, 3, image, sampler), DRAW(textured))
#define UNIFORM(...) \
    (sco_bind_buffer(c, 0, (sco_range){__VA_ARGS__}), sco_bind_data(c, 5, &the, 32), DRAW(buffers))
#define ADD_TO(buffer) \
    (sco_set_pipeline(c, the.add), sco_bind_buffer(c, 0, (sco_range){buffer}), sco_push(c, &the, 4))
#define BRIGHTEN(from, to)                                                  \
    (sco_set_pipeline(c, the.brighten), sco_bind_image(c, 0, from, linear), \
     sco_bind_image(c, 1, to, linear), sco_dispatch(c, 1, 1, 1))

static sco_sampler comparing;
static sco_image first_level;

/* clang-format off */
#define DRAW_CASES(X) \
    X("sco_draw came before sco_set_pipeline", sco_draw(c, 3, 1, 0, 0)) \
    X("the pipeline handle", DRAW(dead_pipeline)) \
    X("\"add\" is for compute", DRAW(add)) \
    X("pass \"bad\": pipeline \"two\" writes colour 1, and there is no such", DRAW(two_targets)) \
    X("more push constants than the 0 bytes", \
      (sco_set_pipeline(c, the.flat), sco_draw(c, 3, 1, 0, 0))) \
    X("sco_push was given 130 bytes", sco_push(c, &the, 130)) \
    X("sco_dispatch belongs in a compute pass", sco_dispatch(c, 1, 1, 1)) \
    X("sco_fill_buffer belongs in a copy pass", sco_fill_buffer(c, (sco_range){0}, 0)) \
    X("pipeline \"textured\", binding 3: the shader wants an image", DRAW(textured)) \
    X("it reads image \"other\" without declaring it in `reads`", SAMPLE(the.other, linear)) \
    X("binding 3: the image handle", SAMPLE(the.dead_image, linear)) \
    X("\"cube\" is cube, but the shader wants 2D", SAMPLE(the.cube, linear)) \
    X("is multisampled 2D, but the shader wants 2D", SAMPLE(the.samples, linear)) \
    X("wants another kind of number", SAMPLE(the.numbers, linear)) \
    X("holds no depth for the sampler", SAMPLE(the.texture, comparing)) \
    X("the sampler handle", SAMPLE(the.texture, (sco_sampler){99})) \
    X("there is no binding 32", sco_bind_image(c, 32, the.texture, linear)) \
    X("lacks SCO_BUFFER_UNIFORM", UNIFORM(the.vertices)) \
    X("offset 4 in buffer \"plain\" is not a multiple", UNIFORM(the.plain, 4)) \
    X("are outside buffer \"plain\"", UNIFORM(the.plain, 1024)) \
    X("\"mesh\" reads vertex buffer 1, and none", \
      (sco_bind_vertices(c, 0, (sco_range){the.vertices}), DRAW(mesh))) \
    X("there is no vertex buffer 8", sco_bind_vertices(c, 8, (sco_range){the.vertices})) \
    X("lacks SCO_BUFFER_VERTEX", sco_bind_vertices(c, 0, (sco_range){the.writable})) \
    X("indices have 2 or 4 bytes", sco_bind_indices(c, (sco_range){the.plain}, 1)) \
    X("is not a multiple of 4", sco_bind_indices(c, (sco_range){the.plain, 2}, 4)) \
    X("buffer \"writable\" without declaring it in `read_buffers`", \
      sco_bind_indices(c, (sco_range){the.writable}, 2)) \
    X("a draw needs 7 indices, and 6 are bound", \
      (DRAW(flat), sco_bind_indices(c, (sco_range){the.plain, 0, 12}, 2), \
       sco_draw_indexed(c, 6, 1, 1, 0, 0))) \
    X("the arguments take 32 bytes", \
      (DRAW(flat), sco_draw_indirect(c, (sco_range){the.plain, 0, 16}, 2, NULL))) \
    X("cannot change between triangles", DRAW_FLAT_WITH(sco_set_topology(c, SCO_LINES))) \
    X("pipeline \"flat\" does not fit target \"depth\", which is read-only", \
      DRAW_FLAT_WITH(sco_set_depth(c, (sco_depth){.write = true}))) \
    X("which has no stencil", \
      DRAW_FLAT_WITH(sco_set_stencil(c, (sco_stencil){{SCO_COMPARE_EQUAL}}))) \
    X("a viewport of nanx1", sco_set_viewport(c, 0, 0, NAN, 1)) \
    X("was begun and not ended", sco_occlusion_begin(c, 0)) \
    X("was ended and not begun", sco_occlusion_end(c)) \
    X("has too high a number", sco_occlusion_begin(c, SCO_MAX_OCCLUSION_QUERIES)) \
    X("was used twice", (sco_occlusion_begin(c, 1), sco_occlusion_end(c), sco_occlusion_begin(c, 1)))

#define COMPUTE_CASES(X) \
    X("\"flat\" draws, and there are no targets", sco_set_pipeline(c, the.flat)) \
    X("sco_draw belongs in a pass with targets", sco_draw(c, 3, 1, 0, 0)) \
    X("a storage buffer that is not `readonly`", (ADD_TO(the.plain), sco_dispatch(c, 1, 1, 1))) \
    X("without declaring it in `write_buffers`", (ADD_TO(the.writable), sco_dispatch(c, 1, 1, 1))) \
    X("writes image \"target\" without declaring it in `writes`", \
      BRIGHTEN(the.texture, the.target)) \
    X("lacks SCO_IMAGE_STORAGE", BRIGHTEN(the.texture, the.texture)) \
    X("writes some levels of image \"storage\"", BRIGHTEN(the.storage, first_level)) \
    X("work groups are over the device's limit", \
      (BRIGHTEN(the.texture, first_level), sco_dispatch(c, 1, UINT32_MAX, 1)))

#define COPY_CASES(X) \
    X("belongs in a compute pass, and this is a copy", sco_set_pipeline(c, the.add)) \
    X("only in whole words", sco_fill_buffer(c, (sco_range){the.writable, 2}, 0)) \
    X("lacks SCO_BUFFER_COPY", \
      sco_copy_buffer(c, (sco_range){the.writable}, (sco_range){the.plain})) \
    X("64 bytes do not fit the 32", \
      sco_copy_buffer(c, (sco_range){the.writable, 32}, (sco_range){the.writable})) \
    X("buffer \"writable\" overlaps itself", \
      sco_copy_buffer(c, (sco_range){the.writable, 4}, (sco_range){the.writable, 0, 8})) \
    X("takes 256 bytes, and only 64", \
      sco_copy_to_buffer(c, (sco_range){the.writable}, the.target, NULL)) \
    X("needs an offset in whole words", \
      sco_copy_to_image(c, the.target, SCO_TEXELS_DESC(.region = {7, 7}), \
                        (sco_range){the.writable, 2})) \
    X("image \"target\" overlaps itself", sco_copy_image(c, the.target, NULL, the.target, NULL)) \
    X("image \"other\": the region of 8x8", sco_copy_image(c, the.other, NULL, the.target, NULL)) \
    X("differ in samples", sco_copy_image(c, the.target, NULL, the.samples, NULL)) \
    X("one is multisampled", sco_blit_image(c, the.target, NULL, the.samples, NULL, 0)) \
    X("cannot blit between their formats", \
      sco_blit_image(c, the.target, NULL, the.numbers, NULL, 0))
/* clang-format on */

#define AS_WORDS(words, body) words,
#define AS_STEP(words, body) \
    if (remaining-- == 0)    \
        (body);
static const char *const draw_words[] = {DRAW_CASES(AS_WORDS) NULL};
static const char *const compute_words[] = {COMPUTE_CASES(AS_WORDS) NULL};
static const char *const copy_words[] = {COPY_CASES(AS_WORDS) NULL};

static void record_case(sco_commands *c, void *number)
{
    int remaining = *(int *)number;
    DRAW_CASES(AS_STEP)
    COMPUTE_CASES(AS_STEP)
    COPY_CASES(AS_STEP)
}

static void commands_are_checked(void **state)
{
    comparing = sco_sampler_get(gpu, SCO_SAMPLER_DESC(.compare = SCO_COMPARE_LESS), &error);
    first_level = sco_image_create_view(gpu, the.storage, SCO_VIEW_DESC(.mips = 1), &error);
    const sco_pass_desc passes[] = {
        *SCO_PASS_DESC(.colors = {{the.target}}, .depth = {the.depth, .read_only = true},
                       .reads = {the.samples, the.numbers}),
        *SCO_PASS_DESC(.reads = {the.storage, the.target}, .writes = {first_level},
                       .read_buffers = {the.writable}),
        *SCO_PASS_DESC(.copy = true, .reads = {the.target, the.samples, the.numbers},
                       .writes = {the.target, the.other}, .read_buffers = {the.writable},
                       .write_buffers = {the.writable}),
    };
    const char *const *words[] = {draw_words, compute_words, copy_words};
    int number = 0;
    for (size_t kind = 0; kind < COUNT_OF(passes); kind++) {
        for (const char *const *expected = words[kind]; *expected; expected++, number++) {
            sco_pass_desc desc = passes[kind];
            desc.label = "bad";
            desc.record = record_case;
            desc.user = &number;
            error = (sco_error){0};
            assert_false(run_pass_from(&desc));
            assert_error(&error, error.code, *expected);
        }
    }
}

static void a_pipeline_must_fit_its_targets(void **state)
{
    one_draw draw = {the.flat, {WHOLE}};
    bad_pass(USAGE, "pipeline \"flat\" writes floats to target \"numbers\", which is R32_UINT",
             .colors = {{the.numbers}}, .record = record_one_draw, .user = &draw);
    draw.pipeline = make_pipeline(.label = "blends", .fragment = SCO_SPIRV(two_targets_frag),
                                  .blend[1].mode = SCO_BLEND_ADD);
    if (!(sco_format_abilities(gpu, SCO_FORMAT_R32_UINT) & SCO_CAN_BLEND))
        bad_pass(UNSUPPORTED, "pipeline \"blends\" blends into target \"numbers\"",
                 .colors = {{the.target}, {the.numbers}}, .record = record_one_draw, .user = &draw);
    draw.pipeline = make_pipeline(.label = "deep", .depth = {SCO_COMPARE_LESS});
    bad_pass(USAGE, "pass \"bad\": pipeline \"deep\" uses depth or stencil, and there is no depth",
             .colors = {{the.target}}, .record = record_one_draw, .user = &draw);
}

static void meddle(sco_commands *commands, void *failure)
{
    sco_buffer_write(gpu, the.plain, 0, "word", 4, failure);
    sco_image_destroy(gpu, the.target);
}

static void callbacks_cannot_change_resources(void **state)
{
    sco_error failure = {0};
    assert_ok(run_pass(.colors = {{the.target, .clear = RED}}, .record = meddle, .user = &failure),
              &error);
    assert_error(&failure, SCO_ERROR_USAGE,
                 "sco_buffer_write cannot be called from a record callback");
    assert_true(take_logged("sco_image_destroy cannot be called from a record callback"));
    assert_pixel(pixel_of(the.target, 0, 0), 255, 0, 0, 255, 0);
}

static void sync_files_are_checked(void **state)
{
    int done = 0;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_wait_sync_file(frame, -1);
    sco_frame_signal_sync_file(frame, &done);
    submit(frame);
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_SYNC_FILES))
        assert_true(done == -1 && sco_gpu_is_done(gpu, sco_gpu_ticket(gpu)));
    close(done);

    int other = sco_gpu_completion_fd(gpu, 0, &error);
    sco_frame_wait_sync_file(sco_frame_begin(gpu), other);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "is not a sync file");
    assert_int_equal(close(other), 0);

    sco_frame_signal_sync_file(sco_frame_begin(gpu), &done);
    sco_frame_signal_sync_file(frame, &other);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "only one sync file");
    assert_int_equal(other, -1);
    close(done);
}

static void dmabufs_need_their_feature(void **state)
{
    if (sco_gpu_info(gpu)->features & SCO_FEATURE_DMABUF)
        skip();
    assert_int_equal(sco_dmabuf_formats(gpu, 0, NULL, 0), 0);
    assert_int_equal(sco_dmabuf_import(gpu, NULL, &error).id, 0);
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "importing it needs the feature \"dmabuf\"");
    assert_int_equal(sco_dmabuf_export(gpu, NULL, &(sco_dmabuf){0}, &error).id, 0);
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "exporting it needs the feature \"dmabuf\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(declarations_are_checked),
        device_test(a_frames_images_end_with_it),
        device_test(frames_come_one_at_a_time),
        device_test(commands_are_checked),
        device_test(a_pipeline_must_fit_its_targets),
        device_test(callbacks_cannot_change_resources),
        device_test(sync_files_are_checked),
        device_test(dmabufs_need_their_feature),
    };
    return cmocka_run_group_tests(tests, set_up, close_device);
}
