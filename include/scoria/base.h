/* What every part of Scoria shares: errors, descriptors, and the host.
 *
 * Conventions of the whole API:
 * - A function that can fail takes `sco_error *error` last, and returns false, NULL or a handle
 *   whose id is 0. `error` may be NULL, and is written only on failure. A function that adds to a
 *   frame, a pass, a canvas or a composer's list takes none: the submit or the end reports it.
 * - Options come in a descriptor, made with its SCO_*_DESC macro. Zero means the default. The
 *   library copies what it keeps, so a descriptor need only outlive the call.
 * - What _create, _load and their like return is the caller's to _destroy. What _get returns, and
 *   any const pointer, stays the library's. Destroying NULL, or a handle whose id is 0, does
 *   nothing.
 * - Names that start with sco_ or SCO_ are the library's, whether or not a header has them.
 *
 * A program that is built against one version runs with every later one:
 * - A struct with a `struct_size` may gain fields, beyond its old size and so never in its padding.
 *   One that is "owned by the library" may too: read it through the pointer that you are given.
 * - Every other struct, and the length of every array, is fixed for good. What such a struct would
 *   gain goes at the end of the descriptor that holds it.
 * - Enums and sets of bits may gain values, so give a `switch` a default. No value changes. */
#ifndef SCORIA_BASE_H
#define SCORIA_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* On Windows, a program that links the static library defines SCO_STATIC. */
#if defined(_WIN32) && defined(SCO_STATIC)
#define SCO_API
#elif defined(_WIN32) && defined(SCO_BUILDING)
#define SCO_API __declspec(dllexport)
#elif defined(_WIN32)
#define SCO_API __declspec(dllimport)
#elif defined(__GNUC__)
#define SCO_API __attribute__((visibility("default")))
#else
#define SCO_API
#endif

/* A pointer to a descriptor that records its own size, so that fields can be appended without
 * breaking old binaries. In C it lives until the end of the block.
 *
 * In C++ (20 or later) it lives until the end of the full expression, and the fields must be named
 * in the struct's order. With GCC's -Wextra, add -Wno-missing-field-initializers. */
#ifdef __cplusplus
#define SCO_DESC(type, ...) \
    (&static_cast<const type &>(type{.struct_size = sizeof(type), __VA_ARGS__}))
#else
#define SCO_DESC(type, ...) (&(type){.struct_size = sizeof(type), __VA_ARGS__})
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sco_error_code {
    SCO_OK,
    SCO_ERROR_USAGE,        /* the caller broke a rule of the API */
    SCO_ERROR_STALE_HANDLE, /* the resource was destroyed, or never existed */
    SCO_ERROR_UNSUPPORTED,  /* valid, but beyond this device or this build */
    SCO_ERROR_HOST_MEMORY,
    SCO_ERROR_DEVICE_MEMORY,
    SCO_ERROR_NO_DEVICE,
    SCO_ERROR_DEVICE, /* the driver failed */
    SCO_ERROR_DEVICE_LOST,
    SCO_ERROR_TIMEOUT,
    SCO_ERROR_IO,        /* a file could not be opened, read or written */
    SCO_ERROR_FORMAT,    /* a file is damaged, or of an unknown kind */
    SCO_ERROR_LIMIT,     /* the input is larger than a limit allows */
    SCO_ERROR_CANCELLED, /* the caller's callback asked to stop */
} sco_error_code;

typedef struct sco_error {
    sco_error_code code;
    char message[508]; /* one UTF-8 sentence that names the cause, with no control characters */
} sco_error;

typedef enum sco_log_level {
    SCO_LOG_DEBUG,
    SCO_LOG_INFO,
    SCO_LOG_WARNING, /* input was repaired, or a fallback was taken */
    SCO_LOG_ERROR,   /* a failure that no call could return, or a validation message */
} sco_log_level;

/* The services that the library takes from the program: memory, a log, worker threads, a cache
 * folder and a trace. Wherever a descriptor has a `host`, NULL gives a private default one.
 *
 * Thread safety: every function of a host may be called from any thread. A host must outlive
 * all that was made with it. */
typedef struct sco_host sco_host;

typedef struct sco_host_desc {
    uint32_t struct_size;

    /* Called from any thread, one call at a time. Default: messages are dropped. */
    void (*log)(void *user, sco_log_level level, const char *message);
    void *log_user;

    /* Works like realloc, and frees when `size` is 0. Called from any thread, concurrently.
     * Default: the C library's. */
    void *(*reallocate)(void *user, void *memory, size_t size);
    void *reallocate_user;

    uint32_t threads;      /* how many threads share parallel work. Default: one a core */
    const char *cache_dir; /* default $XDG_CACHE_HOME/scoria; "" keeps no cache on disk */
    bool trace;            /* keep timed spans for sco_trace_write */
} sco_host_desc;
#define SCO_HOST_DESC(...) SCO_DESC(sco_host_desc, __VA_ARGS__)

/* `desc` may be NULL. */
SCO_API sco_host *sco_host_create(const sco_host_desc *desc, sco_error *error);
SCO_API void sco_host_destroy(sco_host *host);

/* A function that runs on one of the host's worker threads. */
typedef struct sco_task sco_task;

/* Never fails: when memory is short it runs the function at once and returns NULL, which
 * sco_task_finish accepts. */
SCO_API sco_task *sco_task_start(sco_host *host, void (*run)(void *user), void *user);
/* Waits for the task, running it here if no worker is free to, and frees it. */
SCO_API void sco_task_finish(sco_task *task);

/* Calls `run` once for each index below `count`, on this thread and the workers, and returns
 * when all are done. It may be nested, and allocates nothing. */
SCO_API void sco_parallel_for(sco_host *host, size_t count, void (*run)(void *user, size_t index),
                              void *user);

/* Nanoseconds on the monotonic clock, which all of the library's times use. */
SCO_API uint64_t sco_now(void);

/* Records that this thread spent the time from `start` until now on `name`. Does nothing unless
 * the host traces. */
SCO_API void sco_trace_span(sco_host *host, const char *name, uint64_t start);
/* Writes the spans so far as Chrome trace JSON, which Perfetto opens. */
SCO_API bool sco_trace_write(sco_host *host, const char *path, sco_error *error);

/* The library's version, as "MAJOR.MINOR.PATCH". */
SCO_API const char *sco_version(void);

#ifdef __cplusplus
}
#endif

#endif
