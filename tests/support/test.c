#include "support/test.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

void check_ok(bool ok, const sco_error *error, const char *what, const char *file, int line)
{
    if (ok)
        return;
    print_error("%s failed: %s\n", what, error->message);
    _fail(file, line);
}

void check_error(const sco_error *error, sco_error_code code, const char *words, const char *file,
                 int line)
{
    if (error->code == code && strstr(error->message, words))
        return;
    print_error("expected error %d with \"%s\", got %d: \"%s\"\n", code, words, error->code,
                error->message);
    _fail(file, line);
}

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%s is %g, expected %g within %g\n", what, actual, expected, tolerance);
    _fail(file, line);
}

uint32_t test_random(uint64_t *seed, uint32_t limit)
{
    uint64_t bits = *seed += 0x9e3779b97f4a7c15u;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return (uint32_t)((bits ^ bits >> 31) % limit);
}

static char folder[PATH_MAX / 2];

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *test_path(const char *name)
{
    static char paths[16][PATH_MAX];
    static size_t next;
    if (!folder[0]) {
        const char *temporary = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/scoria-test-XXXXXX", temporary ? temporary : "/tmp");
        assert_non_null(mkdtemp(folder));
        atexit(remove_folder);
    }
    char *path = paths[next++ % COUNT_OF(paths)];
    snprintf(path, PATH_MAX, "%s/%s", folder, name);
    return path;
}

const char *test_write(const char *name, const void *data, size_t size)
{
    const char *path = test_path(name);
    for (const char *slash = path + strlen(folder); slash; slash = strchr(slash + 1, '/')) {
        char parent[PATH_MAX];
        snprintf(parent, sizeof parent, "%.*s", (int)(slash - path), path);
        mkdir(parent, 0700);
    }
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(size ? fwrite(data, 1, size, file) : 0, size);
    assert_int_equal(fclose(file), 0);
    return path;
}

void test_watch_for_leaks(bool watch)
{
#ifdef __SANITIZE_ADDRESS__
    (watch ? __lsan_enable : __lsan_disable)();
#endif
}

int test_count_fds_of(const char *part)
{
    DIR *folder = opendir("/proc/self/fd");
    int count = 0;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        char target[PATH_MAX] = "";
        if (readlinkat(dirfd(folder), entry->d_name, target, sizeof target - 1) > 0)
            count += strstr(target, part) != NULL;
    }
    assert_int_equal(folder ? closedir(folder) : -1, 0);
    return count;
}

int test_count_fds(void)
{
    return test_count_fds_of("");
}

void *test_heap_reallocate(void *user, void *memory, size_t size)
{
    test_heap *heap = user;
    if (!size) {
        heap->live--;
        free(memory);
        return NULL;
    }
    if (++heap->calls == heap->fail_at)
        return NULL;
    heap->live += !memory;
    return realloc(memory, size);
}
