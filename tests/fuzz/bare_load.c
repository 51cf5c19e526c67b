#include "fuzz/bare_load.h"

#include <string.h>

#include "fuzz/fuzz.h"

sco_bytes bare_load_begin(bare_load *load, const void *data, size_t size)
{
    sco_host *host = fuzz_host();
    *load = (bare_load){.model = {.format = "fuzzed"}, .arena = {.host = host}};
    load->loader = (sco_loader){
        .host = host,
        .options = {.limits = fuzz_limits},
        .budget = sco_budget_from_limits(&fuzz_limits),
        .files = {.host = host, .budget = &load->loader.budget, .model_path = "fuzzed"},
        .scratch = {.host = host},
        .model = &load->model,
        .arena = &load->arena,
    };
    void *copy = sco_loader_scratch(&load->loader, size + 1, 1);
    assert_non_null(copy);
    return (sco_bytes){memcpy(copy, data, size), size};
}

bool bare_load_end(bare_load *load, bool ok)
{
    assert_int_equal(ok, !load->loader.failed);
    if (!ok)
        assert_clean_error(&load->loader.error);
    for (uint32_t i = 0; i < load->model.warning_count; i++)
        assert_printable(load->model.warnings[i]);
    sco_arena_finish(&load->loader.scratch);
    sco_arena_finish(&load->arena);
    return ok;
}
