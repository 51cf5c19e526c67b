/* The near side of isolation: has a worker read the file, and makes an error of whatever else it
 * does. */
#include <scoria/isolate.h>

#include <inttypes.h>
#include <pthread.h>

#include "base/desc.h"
#include "import/host_ref.h"
#include "import/isolation/process.h"
#include "import/isolation/wire.h"
#include "import/readers.h"

#define MIB ((uint64_t)1 << 20)

struct sco_isolator {
    sco_host_ref owner;
    char *program;
    double seconds;
    uint64_t memory;

    /* Loads that overlap have a helper each, but only one is kept. */
    pthread_mutex_t lock;
    sco_helper idle;
};

sco_isolator *sco_isolator_create(const sco_isolator_desc *given, sco_error *error)
{
    sco_isolator_desc desc;
    if (!sco_desc_read(&desc, given, error))
        return NULL;
    if (!(desc.seconds >= 0)) {
        sco_error_set(error, SCO_ERROR_USAGE, "%g seconds is not a time limit", desc.seconds);
        return NULL;
    }
    sco_host_ref owner;
    if (!sco_host_ref_init(&owner, desc.host, error))
        return NULL;
    sco_isolator *isolator = SCO_NEW(owner.host, sco_isolator);
    char *program = desc.program ? sco_strdup(owner.host, desc.program) : NULL;
    if (!isolator || (desc.program && !program)) {
        sco_free(owner.host, isolator);
        sco_free(owner.host, program);
        sco_host_ref_finish(owner);
        sco_fail_memory(error);
        return NULL;
    }
    *isolator = (sco_isolator){owner, program, desc.seconds, desc.memory};
    pthread_mutex_init(&isolator->lock, NULL);
    return isolator;
}

void sco_isolator_destroy(sco_isolator *isolator)
{
    if (!isolator)
        return;
    sco_host_ref owner = isolator->owner;
    sco_helper_stop(&isolator->idle);
    pthread_mutex_destroy(&isolator->lock);
    sco_free(owner.host, isolator->program);
    sco_free(owner.host, isolator);
    sco_host_ref_finish(owner);
}

static sco_helper swap_idle(sco_isolator *isolator, sco_helper helper)
{
    pthread_mutex_lock(&isolator->lock);
    sco_helper before = isolator->idle;
    isolator->idle = helper;
    pthread_mutex_unlock(&isolator->lock);
    return before;
}

typedef struct isolated_read {
    sco_isolator *isolator;
    sco_request request;
    double seconds;
    sco_helper helper;
    sco_wire wire;
    sco_ending ending;
} isolated_read;

static void set_limits(isolated_read *job)
{
    const sco_isolator *isolator = job->isolator;
    uint64_t size = job->request.file.size;
    job->seconds = isolator->seconds > 0 ? isolator->seconds : 20 + 5 * (double)size / MIB;
    uint64_t usual = SCO_MIN(256 * (MIB + size), sco_machine_memory());
    job->request.memory = SCO_OR(isolator->memory, usual);
    job->wire.budget = job->request.memory;
}

static void start_clock(sco_wire *wire, double seconds)
{
    wire->time_left = (uint64_t)(fmin(seconds, 1e9) * 1e9);
    wire->last_look = sco_now();
}

static bool fail_to_start(isolated_read *job, sco_error_code code, const char *cause)
{
    const char *program = job->isolator->program;
    return sco_loader_fail(job->wire.loader, code,
                           "the helper%s%.200s that reads %s cannot run: %s", program ? " " : "",
                           SCO_OR(program, ""), sco_model_format_name(job->request.format), cause);
}

/* On failure the helper is gone, and either the loader or the wire says why. */
static bool greet_worker(isolated_read *job)
{
    sco_wire *wire = &job->wire;
    sco_error error;
    bool has_helper =
        job->helper.id || sco_helper_start(&job->helper, job->isolator->program, &error);
    wire->channel = has_helper ? sco_helper_begin_job(&job->helper, &error) : -1;
    if (wire->channel < 0) {
        fail_to_start(job, error.code, error.message);
    } else {
        /* Starting is not the file's doing, so a short limit does not cut it off. */
        start_clock(wire, fmax(job->seconds, 2));
        wire->fault = SCO_WIRE_OK;
        sco_wire_turn(wire, false);
        sco_pass_greeting(wire);
        if (!wire->fault)
            return true;
        sco_socket_close(wire->channel);
    }
    job->ending = sco_helper_stop(&job->helper);
    return false;
}

static bool start_worker(isolated_read *job)
{
    job->helper = swap_idle(job->isolator, (sco_helper){0});
    bool was_idle = job->helper.id;
    /* One that was idle may have been killed meanwhile. */
    if (greet_worker(job) || (was_idle && job->wire.fault == SCO_WIRE_CLOSED && greet_worker(job)))
        return true;
    if (job->wire.fault == SCO_WIRE_TIMEOUT)
        return fail_to_start(job, SCO_ERROR_TIMEOUT, "it did not answer within the time limit");
    if (job->wire.fault == SCO_WIRE_NONSENSE)
        return fail_to_start(job, SCO_ERROR_UNSUPPORTED, "it has another version of Scoria");
    sco_error cause;
    sco_error_set(&cause, SCO_ERROR_UNSUPPORTED, "it ended without serving%s%s",
                  job->ending.is_crash ? ": " : "", job->ending.cause);
    return fail_to_start(job, cause.code, cause.message);
}

static void end_worker(isolated_read *job)
{
    if (sco_helper_end_job(&job->helper, job->wire.channel, &job->ending))
        job->helper = swap_idle(job->isolator, job->helper);
    sco_helper_stop(&job->helper);
}

static bool fail_memory_limit(const isolated_read *job)
{
    return sco_loader_fail(job->wire.loader, SCO_ERROR_LIMIT,
                           "reading it as %s takes more than the memory limit of %" PRIu64 " MiB",
                           sco_model_format_name(job->request.format),
                           sco_divide_up(job->request.memory, MIB));
}

static bool explain_fault(const isolated_read *job)
{
    sco_loader *loader = job->wire.loader;
    const char *format = sco_model_format_name(job->request.format);
    if (job->wire.fault == SCO_WIRE_MEMORY)
        return fail_memory_limit(job);
    if (job->wire.fault == SCO_WIRE_TIMEOUT)
        return sco_loader_fail(loader, SCO_ERROR_TIMEOUT,
                               "reading it as %s takes more than the time limit of %.4g s", format,
                               job->seconds);
    if (job->wire.fault != SCO_WIRE_CLOSED)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                               "cannot be read as %s: the reader gave an unsound model", format);
    if (job->ending.is_crash)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                               "cannot be read as %s: the reader crashed (%s)", format,
                               job->ending.cause);
    return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                           "cannot be read as %s: the reader was killed, or ran out of memory",
                           format);
}

static bool pass_on_error(const isolated_read *job, const sco_error *error)
{
    if (error->code == SCO_ERROR_HOST_MEMORY)
        return fail_memory_limit(job);
    bool is_kept = error->code == SCO_ERROR_UNSUPPORTED || error->code == SCO_ERROR_LIMIT;
    return sco_loader_fail(job->wire.loader, is_kept ? error->code : SCO_ERROR_FORMAT, "%s",
                           error->message);
}

/* The worker has done the same, but is not trusted to. The wire has counted the bytes, and the
 * triangles are counted later. */
static bool check_limits(sco_loader *loader)
{
    /* One node may be ours, which converts axes and units. */
    const sco_model *model = loader->model;
    return !loader->failed &&
           sco_loader_check(loader, SCO_LIMIT_NODES, SCO_MAX(model->node_count, 1) - 1);
}

bool sco_read_in_isolation(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    static const char *const scene_names[] = {""};
    isolated_read job = {
        .isolator = loader->options.isolator,
        .request = {format, bytes},
        .wire = {.loader = loader},
    };
    set_limits(&job);
    uint64_t start = sco_now();
    if (!sco_loader_choose_scene(loader, scene_names, 1, 0) || !start_worker(&job))
        return false;
    sco_trace_span(loader->host, "start the reader", start);

    sco_error error = {0};
    start_clock(&job.wire, job.seconds);
    sco_wire_turn(&job.wire, true);
    sco_pass_request(&job.wire, &job.request);
    sco_wire_turn(&job.wire, false);
    sco_pass_reply(&job.wire, &error);
    end_worker(&job);
    sco_wire_finish(&job.wire);

    if (error.code && !job.wire.fault)
        return pass_on_error(&job, &error);
    if (job.wire.fault || !sco_wire_expect(&job.wire, sco_check_received_model(loader)))
        return explain_fault(&job);
    return check_limits(loader);
}
