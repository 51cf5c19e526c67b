/* Timed spans on one timeline: a track for each thread, and tracks with names of their own. */
#pragma once

#include <scoria/base.h>

bool sco_trace_init(sco_host *host);
void sco_trace_finish(sco_host *host);

/* A span on a track that is not a thread's, such as a GPU queue's. `track` is a static string. */
void sco_trace_track_span(sco_host *host, const char *track, const char *name, uint64_t start,
                          uint64_t end);
