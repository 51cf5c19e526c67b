/* Public structs that record their own size, so that programs and the library may differ in age. */
#pragma once

#include <scoria/base.h>

/* Copies the caller's descriptor into a full one of ours. Fields that an older program does not
 * know become zero, as do all when `given` is NULL. It is an error if the size was never set, or
 * if a newer program set a field that this library does not know. */
#define sco_desc_read(full, given, error) sco_desc_read_bytes(full, sizeof *(full), given, error)

/* Copies as much of our result as the caller's struct has room for. */
#define sco_desc_write(given, full, error) sco_desc_write_bytes(given, full, sizeof *(full), error)

bool sco_desc_read_bytes(void *full, size_t full_size, const void *given, sco_error *error);
bool sco_desc_write_bytes(void *given, const void *full, size_t full_size, sco_error *error);
