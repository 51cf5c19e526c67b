/* What the operating system provides, other than files. One source file a platform. */
#pragma once

#include <scoria/base.h>

enum {
    SCO_HUGE_PAGE = 2 << 20
};

/* The cores that this process may run on; at least 1. */
uint32_t sco_system_core_count(void);
/* The user's cache folder for Scoria. False when the user has none. */
bool sco_system_cache_dir(char *path, size_t size);
/* Hints that a new block will be filled. Faulting it in 4 KiB at a time can take longer than that.
 */
void sco_system_expect_filling(void *memory, size_t size);
/* Zeroed memory, as huge pages where the system has them. `size` is a multiple of SCO_HUGE_PAGE.
 * NULL when memory is short. */
void *sco_system_map_huge_pages(size_t size);
void sco_system_unmap(void *pages, size_t size);
/* `time` is on sco_now's clock. */
void sco_system_sleep_until(uint64_t time);
