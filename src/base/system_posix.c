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
    size_t head = -(uintptr_t)memory % SCO_HUGE_PAGE;
    if (memory && size >= head + SCO_HUGE_PAGE)
        madvise((char *)memory + head, (size - head) / SCO_HUGE_PAGE * SCO_HUGE_PAGE,
                MADV_HUGEPAGE);
}

void *sco_system_map_huge_pages(size_t size)
{
    /* One more than is needed, to cut an aligned run from. */
    char *start = mmap(NULL, size + SCO_HUGE_PAGE, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t head = -(uintptr_t)start % SCO_HUGE_PAGE;
    if (head)
        munmap(start, head);
    munmap(start + head + size, SCO_HUGE_PAGE - head);
    sco_system_expect_filling(start + head, size);
    return start + head;
}

void sco_system_unmap(void *pages, size_t size)
{
    munmap(pages, size);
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
