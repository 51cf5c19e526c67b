#include "base/desc.h"

#include <string.h>

#include "base/error.h"

static uint32_t recorded_size(const void *desc)
{
    uint32_t size;
    memcpy(&size, desc, sizeof size);
    return size;
}

bool sco_desc_read_bytes(void *full, size_t full_size, const void *given, sco_error *error)
{
    memset(full, 0, full_size);
    if (given) {
        size_t given_size = recorded_size(given);
        if (given_size < sizeof(uint32_t))
            return sco_fail(error, SCO_ERROR_USAGE,
                            "the descriptor's struct_size is not set; make it with its "
                            "SCO_..._DESC macro");
        for (size_t i = full_size; i < given_size; i++) {
            if (((const unsigned char *)given)[i])
                return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                                "the descriptor sets a field that needs a newer Scoria");
        }
        memcpy(full, given, SCO_MIN(given_size, full_size));
    }
    uint32_t size = (uint32_t)full_size;
    memcpy(full, &size, sizeof size);
    return true;
}

bool sco_desc_write_bytes(void *given, const void *full, size_t full_size, sco_error *error)
{
    uint32_t size = recorded_size(given);
    if (size < sizeof size)
        return sco_fail(error, SCO_ERROR_USAGE, "the result's struct_size is not set");
    memset(given, 0, size);
    memcpy(given, full, SCO_MIN(size, full_size));
    memcpy(given, &size, sizeof size);
    return true;
}
