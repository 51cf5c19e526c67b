/* The target for reflection and specialisation. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "branches.frag.h"
#include "brighten.comp.h"
#include "buffers.frag.h"
#include "fuzz/targets.h"
#include "gpu/reflect.h"
#include "gpu/specialize.h"
#include "mesh.vert.h"
#include "table.frag.h"

static void seed(void)
{
    fuzz_add_bytes(branches_frag, sizeof branches_frag);
    fuzz_add_bytes(brighten_comp, sizeof brighten_comp);
    fuzz_add_bytes(buffers_frag, sizeof buffers_frag);
    fuzz_add_bytes(mesh_vert, sizeof mesh_vert);
    fuzz_add_bytes(table_frag, sizeof table_frag);
}

static void specialize(sco_spirv spirv)
{
    size_t size;
    sco_specialization how = {(const uint32_t[]){2, 0}, 2, .may_test_early = true};
    uint32_t *code = sco_specialize(fuzz_host(), spirv, &how, &size);
    if (code)
        assert_in_range(size, 5 * sizeof *code, spirv.size + 3 * sizeof *code);
    sco_free(fuzz_host(), code);
}

static bool run(const uint8_t *data, size_t size)
{
    sco_error error = {0};
    sco_reflection found;
    if (!sco_reflect(fuzz_host(), (sco_spirv){(const void *)data, size}, &found, &error)) {
        assert_clean_error(&error);
        return false;
    }
    assert_int_equal(__builtin_popcount(found.stage), 1);
    assert_non_null(memchr(found.entry, 0, sizeof found.entry));
    assert_in_range(found.push_size, 0, SCO_MAX_PUSH_SIZE);
    assert_int_equal((uint64_t)found.inputs.mask >> SCO_MAX_ATTRIBUTES, 0);
    assert_int_equal(found.outputs.mask >> SCO_MAX_COLOR_TARGETS, 0);
    for (size_t i = 0; i < SCO_MAX_BINDINGS; i++)
        assert_int_equal(found.bindings[i].stages, found.bindings[i].kind ? found.stage : 0);
    specialize((sco_spirv){(const void *)data, size});
    return true;
}

/* Most operands are small ids and enumerants. */
static bool mutate(file_bytes *file, uint64_t *random)
{
    if (file->size < 4)
        return false;
    size_t word = test_random(random, (uint32_t)file->size / 4);
    set_u32(file, 4 * word,
            test_random(random, 8) ? test_random(random, 64) : fuzz_pick_edge(random));
    return true;
}

const fuzz_target fuzz_spirv = {"spirv", seed, run, mutate, .words = "main|\3\2\x23\7"};
