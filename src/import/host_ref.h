/* The caller's host, or a private one that lives as long as the object made with it. */
#pragma once

#include <scoria/base.h>

typedef struct sco_host_ref {
    sco_host *host;
    bool is_private;
} sco_host_ref;

static inline bool sco_host_ref_init(sco_host_ref *ref, sco_host *given, sco_error *error)
{
    *ref = (sco_host_ref){given ? given : sco_host_create(NULL, error), !given};
    return ref->host != NULL;
}

/* By value, because the reference usually lives in memory that has just been freed. */
static inline void sco_host_ref_finish(sco_host_ref ref)
{
    if (ref.is_private)
        sco_host_destroy(ref.host);
}
