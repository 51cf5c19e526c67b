/* The host's services: errors, descriptors, threads, files, the cache and the trace. */
#include "support/test.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/cache.h"
#include "base/desc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/memory.h"

static sco_host *host;
static sco_error error;

static int open_host(void **state)
{
    host = sco_host_create(
        SCO_HOST_DESC(.threads = 4, .cache_dir = test_path("a/b"), .trace = true), NULL);
    return host == NULL;
}

static int close_host(void **state)
{
    sco_host_destroy(host);
    return 0;
}

static void assert_holds(const char *path, const char *words)
{
    size_t size;
    char *text = sco_file_read(host, path, 1 << 20, &size, &error);
    assert_ok(text, &error);
    assert_non_null(strstr(text, words));
    sco_free(host, text);
}

static void messages_stay_printable_and_keep_their_cause(void **state)
{
    sco_error_set(&error, SCO_ERROR_IO, "%s", "caf\xc3\xa9\n\x1b[2J\xc2\x9b\xff\xed\xa0\x80.");
    assert_string_equal(error.message, "caf\xc3\xa9 ?[2J??????.");
    /* Hebrew and the marks that it needs stay. Overrides, isolates and separators go. */
    sco_error other;
    sco_error_set(&other, SCO_ERROR_IO, "%s",
                  "\u05d0\u200f a\u202e\u202cb\u2066\u2069c\u2028%n\xc0\x80\xe2\x80");
    assert_string_equal(other.message, "\u05d0\u200f a??????b??????c???%n????");
    char path[2000];
    memset(path, 'x', sizeof path - 1);
    path[sizeof path - 1] = '\0';
    sco_error_prefix(&error, "%s", path);
    assert_error(&error, SCO_ERROR_IO, "xx: caf");
}

static void descriptors_of_other_ages_are_read(void **state)
{
    struct {
        uint32_t struct_size, a, b;
    } ours;
    assert_true(sco_desc_read(&ours, ((uint32_t[]){8, 5}), &error));
    assert_true(ours.a == 5 && ours.b == 0);
    assert_true(sco_desc_read(&ours, ((uint32_t[]){16, 5, 6, 0}), &error));
    assert_false(sco_desc_read(&ours, ((uint32_t[]){16, 5, 6, 7}), &error));
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "newer Scoria");
    assert_false(sco_desc_read(&ours, ((uint32_t[]){0}), &error));
    assert_error(&error, SCO_ERROR_USAGE, "struct_size");

    uint32_t older[] = {8, 0, 99};
    ours.a = 1;
    assert_true(sco_desc_write(older, &ours, &error));
    assert_memory_equal(older, ((uint32_t[]){8, 1, 99}), sizeof older);
}

static void add_one(void *counts, size_t index)
{
    ((int *)counts)[index]++;
}

static void count_row(void *rows, size_t index)
{
    sco_parallel_for(host, 100, add_one, ((int(*)[100])rows)[index]);
}

static atomic_bool has_counted;

static void count_rows(void *rows)
{
    sco_parallel_for(host, 20, count_row, rows);
    has_counted = true;
}

static void nested_work_runs_each_index_once(void **state)
{
    static int counts[8][20][100];
    sco_task *tasks[8];
    for (size_t i = 0; i < 8; i++)
        tasks[i] = sco_task_start(host, count_rows, counts[i]);
    while (!has_counted)
        usleep(100);
    for (size_t i = 0; i < 8; i++)
        sco_task_finish(tasks[i]);
    for (size_t i = 0; i < sizeof counts / sizeof(int); i++)
        assert_int_equal(counts[i / 2000][i / 100 % 20][i % 100], 1);
}

static void note_thread(void *thread)
{
    *(pthread_t *)thread = pthread_self();
}

static void hold_worker(void *gate)
{
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
}

static void a_waiter_runs_a_task_only_if_no_worker_is_free(void **state)
{
    sco_host *small = sco_host_create(SCO_HOST_DESC(.threads = 1), &error);
    pthread_t runner;
    sco_task_finish(sco_task_start(small, note_thread, &runner));
    assert_false(pthread_equal(runner, pthread_self()));

    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    sco_task *holding = sco_task_start(small, hold_worker, &gate);
    sco_task_finish(sco_task_start(small, note_thread, &runner));
    assert_true(pthread_equal(runner, pthread_self()));
    pthread_mutex_unlock(&gate);
    sco_task_finish(holding);
    sco_host_destroy(small);
}

static void reading_refuses_what_is_no_plain_file(void **state)
{
    size_t size;
    assert_int_equal(mkfifo(test_path("pipe"), 0600), 0);
    assert_null(sco_file_read(host, test_path("pipe"), 9, &size, &error));
    assert_error(&error, SCO_ERROR_IO, "pipe: is a pipe");
    assert_null(sco_file_read(host, test_path(""), 9, &size, &error));
    assert_error(&error, SCO_ERROR_IO, "is a folder");
    assert_null(sco_file_read(host, test_path("none"), 9, &size, &error));
    assert_error(&error, SCO_ERROR_IO, "No such file");
    assert_null(sco_file_read(host, test_write("ten", "0123456789", 10), 9, &size, &error));
    assert_error(&error, SCO_ERROR_LIMIT, "over the file size limit of 9");
}

static void writing_replaces_the_file_behind_a_link(void **state)
{
    const char *real = test_write("real", "old", 3);
    assert_int_equal(chmod(real, 0640) | symlink(real, test_path("link")), 0);
    const sco_bytes pieces[] = {{"ne", 2}, {"w", 1}};
    assert_ok(sco_file_write(test_path("link"), pieces, 2, &error), &error);
    assert_holds(real, "new");
    struct stat status;
    assert_true(stat(real, &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_false(sco_file_write(test_path("no/folder"), pieces, 2, &error));
    assert_error(&error, SCO_ERROR_IO, "no/folder: cannot be written");
}

static void a_damaged_cache_file_is_a_miss(void **state)
{
    size_t size;
    assert_null(sco_cache_read(host, "kind", 1, &size));
    sco_cache_write(host, "kind", 1, "contents", 8);
    assert_null(sco_cache_read(host, "kind", 2, &size));
    char *data = sco_cache_read(host, "kind", 1, &size);
    assert_int_equal(size, 8);
    assert_memory_equal(data, "contents", 8);
    sco_free(host, data);

    const char *name = "a/b/kind-0000000000000001";
    size_t whole;
    char *file = sco_file_read(host, test_path(name), 100, &whole, &error);
    for (size_t i = 0; i < whole; i++) {
        test_write(name, file, i);
        assert_null(sco_cache_read(host, "kind", 1, &size));
        file[i] ^= 1;
        test_write(name, file, whole);
        assert_null(sco_cache_read(host, "kind", 1, &size));
        file[i] ^= 1;
    }
    sco_free(host, file);
}

static void the_trace_escapes_names(void **state)
{
    sco_trace_span(host, "a \"b\"\\\n", sco_now());
    assert_ok(sco_trace_write(host, test_path("trace.json"), &error), &error);
    assert_holds(test_path("trace.json"), "\"tid\":1,\"name\":\"a \\\"b\\\"\\\\ \",\"ts\":");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_stay_printable_and_keep_their_cause),
        cmocka_unit_test(descriptors_of_other_ages_are_read),
        cmocka_unit_test(nested_work_runs_each_index_once),
        cmocka_unit_test(a_waiter_runs_a_task_only_if_no_worker_is_free),
        cmocka_unit_test(reading_refuses_what_is_no_plain_file),
        cmocka_unit_test(writing_replaces_the_file_behind_a_link),
        cmocka_unit_test(a_damaged_cache_file_is_a_miss),
        cmocka_unit_test(the_trace_escapes_names),
    };
    return cmocka_run_group_tests(tests, open_host, close_host);
}
