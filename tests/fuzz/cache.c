/* The target for cache files: whatever is in one, a read gives what was written or nothing. */
#include "base/cache.h"

#include "base/file.h"
#include "base/memory.h"
#include "fuzz/targets.h"

static const char contents[] = "what was worked out at length";
static const char name[] = "cache/fuzz-0000000000000007";

static void seed(void)
{
    sco_cache_write(fuzz_host(), "fuzz", 7, contents, sizeof contents);
    sco_error error;
    size_t size;
    void *file = sco_file_read(fuzz_host(), test_path(name), 4096, &size, &error);
    assert_ok(file, &error);
    fuzz_add_bytes(file, size);
    sco_free(fuzz_host(), file);
}

static bool run(const uint8_t *data, size_t size)
{
    fuzz_write(name, data, size);
    void *found = sco_cache_read(fuzz_host(), "fuzz", 7, &size);
    if (!found)
        return false;
    assert_int_equal(size, sizeof contents);
    assert_memory_equal(found, contents, size);
    sco_free(fuzz_host(), found);
    return true;
}

const fuzz_target fuzz_cache = {"cache", seed, run, .words = "scoria1"};
