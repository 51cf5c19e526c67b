/* Maps a shared file for the device. */
#pragma once

#include <scoria/shm.h>

typedef struct sco_mapping {
    unsigned char *pages; /* NULL if there are none */
    size_t size;          /* in whole pages */
    size_t start;         /* of the bytes that were asked for */
} sco_mapping;

size_t sco_page_size(void);

/* Fails if the file may shrink. `padded_size` is what the device may touch, which can reach past
 * the descriptor's size only if that is the file's end. */
bool sco_mapping_open(sco_mapping *mapping, const sco_shm_import_desc *desc, uint64_t padded_size,
                      sco_error *error);
void sco_mapping_close(sco_mapping *mapping);
