#include "fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/targets.h"

enum {
    LARGEST_BLOCK = 16 << 20
};

const fuzz_target *const fuzz_targets[] = {
    &fuzz_dds_ktx2, &fuzz_hdr,   &fuzz_exr,       &fuzz_tga_bmp, &fuzz_png_jpeg_webp,
    &fuzz_gltf,     &fuzz_draco, &fuzz_obj,       &fuzz_mtl,     &fuzz_ply,
    &fuzz_stl,      &fuzz_paths, &fuzz_encodings, &fuzz_fbx,     &fuzz_collada_3mf_3ds,
    &fuzz_replies,  &fuzz_spirv, &fuzz_cache,     NULL,
};

const sco_limits fuzz_limits = {
    .file_size = 1 << 20,
    .decoded_size = 1 << 20,
    .picture_pixels = 1 << 14,
    .vertices = 1 << 13,
    .triangles = 1 << 16,
    .nodes = 1 << 10,
    .nesting = 64,
};

uint8_t fuzz_filling;
static test_heap heap;
static sco_host *host;

static void *reallocate(void *user, void *memory, size_t size)
{
    assert_in_range(size, 0, LARGEST_BLOCK);
    void *result = test_heap_reallocate(user, memory, size);
    return result && !memory ? memset(result, fuzz_filling, size) : result;
}

static void destroy_host(void)
{
    sco_host_destroy(host);
}

sco_host *fuzz_host(void)
{
    if (!host) {
        sco_error error;
        host = sco_host_create(SCO_HOST_DESC(.reallocate = reallocate, .reallocate_user = &heap,
                                             .threads = 1, .cache_dir = test_path("cache")),
                               &error);
        assert_ok(host, &error);
        atexit(destroy_host);
    }
    return host;
}

bool fuzz_run(const fuzz_target *target, const uint8_t *data, size_t size)
{
    fuzz_host();
    long live = heap.live;
    bool accepted = target->run(data, size);
    assert_int_equal(heap.live, live);
    return accepted;
}

void fuzz_add_bytes(const void *seed, size_t size)
{
    file_bytes file = {0};
    put_bytes(&file, seed, size);
    fuzz_add_seed(&file);
}

const char *fuzz_write(const char *name, const void *data, size_t size)
{
    remove(test_path(name));
    return test_write(name, data, size);
}

void assert_printable(const char *text)
{
    static const uint32_t least[] = {0x20, 0xa0, 0x800, 0x10000};
    assert_non_null(text);
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        assert_true(*at < 0x7f || (*at >= 0xc0 && *at < 0xf8));
        int more = (*at >= 0xc0) + (*at >= 0xe0) + (*at >= 0xf0);
        uint32_t code = *at++ & (more ? 0x3f >> more : 0x7f);
        for (int i = 0; i < more; i++) {
            assert_int_equal(*at & 0xc0, 0x80);
            code = code << 6 | (*at++ & 0x3f);
        }
        assert_in_range(code, least[more], 0x10ffff);
        assert_not_in_range(code, 0xd800, 0xdfff);
    }
}

void assert_clean_error(const sco_error *error)
{
    sco_error_code code = error->code;
    if (code != SCO_ERROR_FORMAT && code != SCO_ERROR_UNSUPPORTED && code != SCO_ERROR_LIMIT &&
        code != SCO_ERROR_IO && code != SCO_ERROR_USAGE)
        fail_msg("error %d does not blame the input: %s", code, error->message);
    assert_true(error->message[0]);
    assert_printable(error->message);
}

bool fuzz_splice(file_bytes *file, size_t offset, size_t size, const void *data, size_t new_size)
{
    if (file->size - size + new_size > sizeof file->data)
        return false;
    memmove(file->data + offset + new_size, file->data + offset + size, file->size - offset - size);
    memcpy(file->data + offset, data, new_size);
    file->size += new_size - size;
    return true;
}

uint32_t fuzz_pick_edge(uint64_t *random)
{
    static const uint32_t edges[] = {
        0,          1,          0xff,       0xffff,     0x10000,    0x7fffffff, 0x80000000,
        0xffffffff, 0x7f800000, 0xff800000, 0x7f7fffff, 0xff7fffff, 0x00800000, 0xbf800000,
    };
    return edges[test_random(random, COUNT_OF(edges))];
}

const char *fuzz_pick_word(const char *words, uint64_t *random, size_t *size)
{
    const char *word = words + test_random(random, (uint32_t)strlen(words));
    while (word > words && word[-1] != '|')
        word--;
    *size = strcspn(word, "|");
    return word;
}
