#pragma once

#include <stddef.h>
#include <stdint.h>

/* XXH3. Pass one hash as the next one's seed to cover several pieces. */
uint64_t sco_hash(const void *data, size_t size, uint64_t seed);
