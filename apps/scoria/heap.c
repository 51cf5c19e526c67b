/* Fresh pages cost a short run more than any of its own code does. glibc maps each large block anew
 * and unmaps it when it is freed, so the driver never gets the pages of a decoded texture. */
#include "heap.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    RESERVE = 256 << 20,      /* of addresses; what does not fit in it is mapped as ever */
    LARGEST_MODEL = 32 << 20, /* past it, what the heap keeps would add 200 MB to the peak */
    USUAL_PAD = 128 << 10,
    HUGE_PAGE = 2 << 20,
};

void tune_heap_for_one_picture(const char *model)
{
    struct stat file;
    if (model && stat(model, &file) == 0 && file.st_size > LARGEST_MODEL)
        return;
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_TOP_PAD, RESERVE);
    mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE);
    char *start = sbrk(0);
    void *volatile growth = malloc(HUGE_PAGE);
    free(growth);
    mallopt(M_TOP_PAD, USUAL_PAD);

    char *end = sbrk(0);
    start += -(uintptr_t)start % HUGE_PAGE;
    if (start < end)
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
}

void give_back_free_pages(void)
{
    malloc_trim(0);
}
#else
void tune_heap_for_one_picture(const char *model)
{
    (void)model;
}

void give_back_free_pages(void)
{
}
#endif
