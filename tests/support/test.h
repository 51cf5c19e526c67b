/* cmocka, and what most tests need beside it. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <scoria/base.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Fails with the error's message unless `result` is true. */
#define assert_ok(result, error) check_ok(!!(result), error, #result, __FILE__, __LINE__)
/* Fails unless the error has this code, and its message contains `words`. */
#define assert_error(error, code, words) check_error(error, code, words, __FILE__, __LINE__)
#define assert_near(actual, expected, tolerance) \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)

void check_ok(bool ok, const sco_error *error, const char *what, const char *file, int line);
void check_error(const sco_error *error, sco_error_code code, const char *words, const char *file,
                 int line);
void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);

/* A seeded generator (SplitMix64), so that a failure repeats. Returns a number below `limit`. */
uint32_t test_random(uint64_t *seed, uint32_t limit);

/* The path of `name` in a folder that is removed when the program ends. The last 16 results stay
 * valid. */
const char *test_path(const char *name);
/* Writes a file in that folder, making the folders that `name` mentions. Returns its path. */
const char *test_write(const char *name, const void *data, size_t size);

/* While it is off, what this thread allocates may leak unreported. */
void test_watch_for_leaks(bool watch);

/* The file descriptors that are open, with the one that lists them: all, or those with `part` in
 * the name of what they lead to. */
int test_count_fds(void);
int test_count_fds_of(const char *part);

/* An allocator for sco_host_desc that counts, and can fail on demand. */
typedef struct test_heap {
    atomic_long calls;   /* allocations and reallocations so far */
    atomic_long live;    /* blocks not yet freed */
    atomic_long fail_at; /* the call with this number, counted from 1, fails */
} test_heap;
void *test_heap_reallocate(void *heap, void *memory, size_t size);
