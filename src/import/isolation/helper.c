/* The far side of isolation: what the helper and its workers do. */
#include <scoria/isolate.h>

#include "import/assimp/assimp.h"
#include "import/isolation/process.h"
#include "import/isolation/wire.h"
#include "import/readers.h"

typedef struct helper_state {
    sco_host *host;
    bool has_assimp;
} helper_state;

/* Frees nothing, since the worker ends here. */
static void work(void *user, int channel)
{
    const helper_state *state = user;
    sco_model model = {0};
    sco_arena arena = {.host = state->host};
    sco_loader loader = {
        .host = state->host,
        .files = {.host = state->host},
        .scratch = {.host = state->host},
        .model = &model,
        .arena = &arena,
    };
    sco_wire wire = {
        .loader = &loader, .channel = channel, .is_worker = true, .budget = UINT64_MAX};
    sco_request request = {0};
    sco_wire_turn(&wire, true);
    sco_pass_greeting(&wire);
    sco_wire_turn(&wire, false);
    sco_pass_request(&wire, &request);
    if (wire.fault)
        return;

    sco_worker_restrain(request.memory);
    /* Without it, the reader tries to open it again, and so learns the cause. */
    if (state->has_assimp)
        sco_worker_forbid_files();
    sco_read_with_assimp(&loader, request.format, request.file);
    sco_wire_turn(&wire, true);
    sco_pass_reply(&wire, &loader.error);
    sco_wire_turn(&wire, false);
}

bool sco_isolator_serve(char *const *argv)
{
    if (!sco_helper_is_requested(argv))
        return false;
    /* One thread, because it forks. */
    helper_state state = {
        .host = sco_host_create(SCO_HOST_DESC(.threads = 1, .cache_dir = ""), NULL),
        .has_assimp = sco_assimp_preload(),
    };
    if (state.host)
        sco_helper_serve(work, &state);
    sco_host_destroy(state.host);
    return true;
}
