#include "base/trace.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/host.h"
#include "base/text.h"

/* Later spans are dropped, so that a long run cannot fill the memory: this is 72 MB. */
enum {
    MAX_SPANS = 1 << 20
};

typedef struct trace_track {
    const char *name; /* NULL for a thread's */
    pthread_t thread;
} trace_track;

typedef struct trace_span {
    uint64_t start;
    uint64_t end;
    uint32_t track;
    char name[52];
} trace_span;

struct sco_trace {
    pthread_mutex_t lock;
    uint64_t origin;
    SCO_ARRAY(trace_track) tracks;
    SCO_ARRAY(trace_span) spans;
};

bool sco_trace_init(sco_host *host)
{
    host->trace = SCO_NEW(host, struct sco_trace);
    if (!host->trace)
        return false;
    pthread_mutex_init(&host->trace->lock, NULL);
    host->trace->origin = sco_now();
    return true;
}

void sco_trace_finish(sco_host *host)
{
    if (!host->trace)
        return;
    pthread_mutex_destroy(&host->trace->lock);
    sco_array_free(host, &host->trace->tracks);
    sco_array_free(host, &host->trace->spans);
    sco_free(host, host->trace);
}

static bool is_same_track(const trace_track *a, const trace_track *b)
{
    if (a->name || b->name)
        return a->name && b->name && strcmp(a->name, b->name) == 0;
    return pthread_equal(a->thread, b->thread);
}

void sco_trace_track_span(sco_host *host, const char *track_name, const char *name, uint64_t start,
                          uint64_t end)
{
    struct sco_trace *trace = host->trace;
    if (!trace)
        return;
    trace_track track = {track_name, pthread_self()};
    trace_span span = {.start = SCO_MAX(start, trace->origin)};
    span.end = SCO_MAX(end, span.start);
    snprintf(span.name, sizeof span.name, "%s", name);

    pthread_mutex_lock(&trace->lock);
    while (span.track < trace->tracks.count &&
           !is_same_track(&trace->tracks.items[span.track], &track))
        span.track++;
    bool has_track =
        span.track < trace->tracks.count || sco_array_push(host, &trace->tracks, track);
    if (has_track && trace->spans.count < MAX_SPANS)
        (void)sco_array_push(host, &trace->spans, span);
    pthread_mutex_unlock(&trace->lock);
}

void sco_trace_span(sco_host *host, const char *name, uint64_t start)
{
    if (host->trace)
        sco_trace_track_span(host, NULL, name, start, sco_now());
}

/* By integers, because %f follows the process's locale. */
static void print_microseconds(sco_text *text, const char *key, uint64_t nanoseconds)
{
    sco_text_print(text, ",\"%s\":%" PRIu64 ".%03u", key, nanoseconds / 1000,
                   (unsigned)(nanoseconds % 1000));
}

static void print_events(sco_text *text, const struct sco_trace *trace)
{
    sco_text_print(text, "{\"traceEvents\":[\n{\"ph\":\"M\",\"pid\":1,\"name\":\"process_name\","
                         "\"args\":{\"name\":\"Scoria\"}}");
    for (size_t i = 0; i < trace->tracks.count; i++) {
        sco_text_print(text,
                       ",\n{\"ph\":\"M\",\"pid\":1,\"tid\":%zu,\"name\":\"thread_name\","
                       "\"args\":{\"name\":\"%s\"}}",
                       i + 1, SCO_OR(trace->tracks.items[i].name, "CPU"));
    }
    SCO_EACH (span, &trace->spans) {
        sco_text_print(text, ",\n{\"ph\":\"X\",\"pid\":1,\"tid\":%u,\"name\":", span->track + 1);
        sco_text_quote(text, span->name);
        print_microseconds(text, "ts", span->start - trace->origin);
        print_microseconds(text, "dur", span->end - span->start);
        sco_text_print(text, "}");
    }
    sco_text_print(text, "\n]}\n");
}

bool sco_trace_write(sco_host *host, const char *path, sco_error *error)
{
    if (!host->trace)
        return sco_fail(error, SCO_ERROR_USAGE, "the host keeps no trace; create it with .trace");
    sco_text text = {.host = host};
    pthread_mutex_lock(&host->trace->lock);
    print_events(&text, host->trace);
    pthread_mutex_unlock(&host->trace->lock);
    bool written = sco_text_save(&text, path, error);
    sco_text_finish(&text);
    return written;
}
