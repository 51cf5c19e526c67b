#include "base/system.h"

#include <errno.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

enum {
    NANOSECONDS = 1000000000
};

uint64_t sco_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NANOSECONDS + (uint64_t)now.tv_nsec;
}

void sco_system_sleep_until(uint64_t time)
{
    struct timespec until = {(time_t)(time / NANOSECONDS), (long)(time % NANOSECONDS)};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        continue;
}

void sco_system_expect_filling(void *memory, size_t size)
{
    const size_t huge_page = 2 << 20;
    size_t head = -(uintptr_t)memory % huge_page;
    if (memory && size >= head + huge_page)
        madvise((char *)memory + head, (size - head) / huge_page * huge_page, MADV_HUGEPAGE);
}

uint32_t sco_system_core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

bool sco_system_cache_dir(char *path, size_t size)
{
    /* The XDG specification has a relative path ignored. */
    const char *base = getenv("XDG_CACHE_HOME");
    const char *below = "scoria";
    if (!base || base[0] != '/') {
        base = getenv("HOME");
        below = ".cache/scoria";
    }
    return base && base[0] == '/' && (size_t)snprintf(path, size, "%s/%s", base, below) < size;
}
