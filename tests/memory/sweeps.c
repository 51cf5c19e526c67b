/* Makes the Nth host allocation or Vulkan call of some work fail, for one N after another.
 *
 * A *warm* sweep keeps its device and compiled pipelines, and is quick. A *cold* one makes and
 * destroys a host and a device for each N. Both skip some N, unless SCORIA_SWEEP_STRIDE=1. */
#include "memory/works.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <vulkan/vulkan_core.h>

#include "layer/control.h"

enum {
    BUDGET = 64 << 20,
    WARM_STRIDE = 4,
};

typedef struct fault {
    const char *name;
    VkResult result; /* or 0 for the host's allocator */
    sco_error_code code;
    long cold_stride;
    bool is_submit; /* these run without validation, which takes a failed submit for done */
} fault;

/* The first are those that never lose the device, which warm sweeps cannot do again and again. */
enum {
    WARM_FAULTS = 3
};
static const fault faults[] = {
    {"allocation", 0, SCO_ERROR_HOST_MEMORY, 89},
    {"call out of host memory", VK_ERROR_OUT_OF_HOST_MEMORY, SCO_ERROR_HOST_MEMORY, 83},
    {"call out of device memory", VK_ERROR_OUT_OF_DEVICE_MEMORY, SCO_ERROR_DEVICE_MEMORY, 97},
    {"call that loses the device", VK_ERROR_DEVICE_LOST, SCO_ERROR_DEVICE_LOST, 7},
    {"submit out of host memory", VK_ERROR_OUT_OF_HOST_MEMORY, SCO_ERROR_HOST_MEMORY, 1, true},
    {"submit out of device memory", VK_ERROR_OUT_OF_DEVICE_MEMORY, SCO_ERROR_DEVICE_MEMORY, 2,
     true},
    {"submit that loses the device", VK_ERROR_DEVICE_LOST, SCO_ERROR_DEVICE_LOST, 3, true},
};

static test_heap heap;
static sco_host *host;
static workbench bench;
static uint8_t expected[sizeof bench.pixels];
static atomic_int complaints;
static char place[128];
static const char *only_faults = "";

#define expect(condition, ...)                                                          \
    do {                                                                                \
        if (!(condition)) {                                                             \
            print_error("%s (%s): ", place,                                             \
                        layer_count.failed_call ? layer_count.failed_call : "no call"); \
            fail_msg(__VA_ARGS__);                                                      \
        }                                                                               \
    } while (0)

/* The loader makes these calls too, and reports their failures in its own way. */
static bool is_loader_struck(void)
{
    const char *call = layer_count.failed_call;
    return call && (strstr(call, "Enumerate") || strstr(call, "CreateInstance") ||
                    strstr(call, "CreateDevice"));
}

static void hear(void *user, sco_log_level level, const char *message)
{
    if (level == SCO_LOG_ERROR && !strstr(message, "out of memory") && !is_loader_struck()) {
        fprintf(stderr, "%s: logged: %s\n", place, message);
        complaints++;
    }
}

static void arm(const work *what, const fault *kind, long n)
{
    snprintf(place, sizeof place, "%s, %s %ld", what->name, kind->name, n);
    layer_count.failed_call = NULL;
    layer_count.fallible_calls = heap.calls = 0;
    layer_switch.fail_at = n;
    layer_switch.fail_submits = kind->is_submit;
    layer_switch.fail_with = kind->result;
    heap.fail_at = kind->result ? 0 : n;
}

static bool has_struck(void)
{
    return layer_count.failed_call || (heap.fail_at && heap.calls >= heap.fail_at);
}

static bool disarm(void)
{
    bool was_reached = has_struck();
    heap.fail_at = 0;
    layer_switch.fail_with = VK_SUCCESS;
    return was_reached;
}

static bool try_work(const work *what)
{
    bool validates = !layer_switch.fail_submits && !getenv("SCORIA_TEST_UNVALIDATED");
    if (!host)
        host = sco_host_create(SCO_HOST_DESC(.log = hear, .reallocate = test_heap_reallocate,
                                             .reallocate_user = &heap),
                               &bench.error);
    if (host && !bench.gpu)
        bench.gpu = sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN,
                                                .validate = validates, .memory_budget = BUDGET),
                                   &bench.error);
    return bench.gpu && work_run(what, &bench);
}

/* It succeeds, or fails for the right reason and then succeeds with the same objects. */
static void do_work(const work *what, const fault *kind)
{
    const sco_error *failure = &bench.error;
    const char *words = kind->code == SCO_ERROR_DEVICE_LOST ? "lost" : "out of memory";
    if (!try_work(what)) {
        /* A failed submit may leave half a frame sent, which counts as a loss. */
        bool is_lost = bench.gpu && sco_gpu_loss(bench.gpu);
        bool is_named = failure->code == kind->code && strstr(failure->message, words);
        expect(has_struck() && (is_named || (is_loader_struck() && failure->code != SCO_OK)),
               "error %d: %s", failure->code, failure->message);
        expect((!is_lost || sco_gpu_rebuild(bench.gpu, &bench.error)) && try_work(what),
               "afterwards: %s", failure->message);
    }
    expect(memcmp(bench.pixels, expected, sizeof expected) == 0, "the picture is wrong");
}

static void close_all(void)
{
    workbench_clear(&bench);
    sco_gpu_destroy(bench.gpu);
    sco_host_destroy(host);
    bench.gpu = NULL;
    host = NULL;
}

static void expect_at_most(const int objects[LAYER_KIND_COUNT], int fds)
{
    for (layer_kind kind = 0; kind < LAYER_KIND_COUNT; kind++)
        expect(layer_count.objects_of[kind] <= objects[kind], "a Vk%s was leaked",
               layer_kind_name(kind));
    /* The driver writes its shader cache on a thread of its own. */
    for (int tries = 0; tries < 500 && test_count_fds() > fds; tries++)
        usleep(10000);
    expect(test_count_fds() <= fds, "a file descriptor was leaked");
    expect(!complaints, "an error was logged");
}

static void expect_nothing_left(int fds)
{
    expect_at_most((int[LAYER_KIND_COUNT]){0}, fds);
    expect(!heap.live, "%ld blocks were leaked", (long)heap.live);
}

static void learn_picture(const work *what)
{
    assert_ok(try_work(what), &bench.error);
    what->check(&bench);
    memcpy(expected, bench.pixels, sizeof expected);
}

static long stride_or(long usual)
{
    const char *text = getenv("SCORIA_SWEEP_STRIDE");
    long stride = text ? strtol(text, NULL, 10) : 0;
    return stride > 0 ? stride : usual;
}

static void sweep_cold(void **state)
{
    const work *what = *state;
    /* What a cold sweep adds to a warm one is much the same for all work. */
    if (what != &scene_work && !stride_or(0))
        skip();
    learn_picture(what);
    close_all();
    int fds = test_count_fds();
    for (const fault *kind = faults; kind < faults + COUNT_OF(faults); kind++) {
        if (!strstr(kind->name, only_faults))
            continue;
        long stride = stride_or(kind->cold_stride);
        long n = stride / 2 + 1;
        for (bool was_reached = true; was_reached; n += stride) {
            arm(what, kind, n);
            do_work(what, kind);
            close_all();
            was_reached = disarm();
            expect_nothing_left(fds);
        }
        print_message("cold: up to %s\n", place);
        assert_true(n > 2 * stride);
    }
}

/* Asking for too much drops the caches, so that they are made again and do not look like leaks. */
static void clear_and_drop_caches(void)
{
    workbench_clear(&bench);
    assert_false(sco_buffer_create(bench.gpu, SCO_BUFFER_DESC(.size = BUDGET), NULL).id);
}

static void sweep_warm(void **state)
{
    const work *what = *state;
    learn_picture(what);
    int fds = test_count_fds();
    workbench keeper = bench; /* of the pipelines */
    bench = (workbench){keeper.gpu};
    for (int i = 0; i < 2; i++) {
        do_work(what, faults);
        clear_and_drop_caches();
    }
    int objects[LAYER_KIND_COUNT];
    for (layer_kind kind = 0; kind < LAYER_KIND_COUNT; kind++)
        objects[kind] = layer_count.objects_of[kind];
    /* Half a frame may need others of these, which the gpu keeps. The check at the end has them. */
    objects[LAYER_KIND_Pipeline] = objects[LAYER_KIND_CommandPool] = INT_MAX;

    for (const fault *kind = faults; kind < faults + WARM_FAULTS; kind++) {
        long n = 1;
        for (bool was_reached = true; was_reached; n += stride_or(WARM_STRIDE)) {
            arm(what, kind, n);
            do_work(what, kind);
            was_reached = disarm();
            clear_and_drop_caches();
            expect_at_most(objects, fds);
        }
        print_message("warm: up to %s\n", place);
        assert_true(n > 10);
    }
    workbench_clear(&keeper);
    close_all();
    expect_nothing_left(fds);
}

/* So that one failure does not fail the tests after it. */
static int start_afresh(void **state)
{
    layer_reset();
    heap = (test_heap){0};
    bench = (workbench){0};
    host = NULL;
    complaints = 0;
    return 0;
}

#define SWEEP(sweep, what)                                                \
    {                                                                     \
#sweep " " #what, sweep, start_afresh, NULL, (void *)&what##_work \
    }

/* The arguments, if any, are a pattern for the tests, and words in the cold faults to try. */
int main(int count, char **arguments)
{
    const struct CMUnitTest tests[] = {
        SWEEP(sweep_warm, scene), SWEEP(sweep_warm, canvas), SWEEP(sweep_warm, composer),
        SWEEP(sweep_cold, scene), SWEEP(sweep_cold, canvas), SWEEP(sweep_cold, composer),
    };
    /* This layer of Mesa's crashes when a device's extensions cannot be listed. */
    setenv("NODEVICE_SELECT", "1", 1);
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    if (count > 2)
        only_faults = arguments[2];
    return cmocka_run_group_tests(tests, NULL, NULL);
}
