/* The target for what a worker of isolation sends back, whose memory Assimp may have spoiled. */
#include <sys/socket.h>
#include <unistd.h>

#include "fuzz/bare_load.h"
#include "fuzz/invariants.h"
#include "fuzz/targets.h"
#include "import/gltf_builder.h"
#include "import/images.h"
#include "import/isolation/wire.h"
#include "import/measure.h"
#include "import/nodes.h"

static void add_reply(const sco_model *model)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    bare_load load;
    bare_load_begin(&load, "", 0);
    sco_image_source source = {{{.file = "a.png"}, {.bytes = {"BM", 2}}}, SCO_MERGE_COLOR_OPACITY};
    load.model = *model;
    load.loader.images = (sco_model_image *)model->images;
    load.loader.image_sources = &source;
    sco_wire wire = {&load.loader, ends[0], .is_worker = true};
    sco_wire_turn(&wire, true);
    sco_pass_reply(&wire, &(sco_error){0});
    sco_wire_turn(&wire, false);
    sco_wire_finish(&wire);
    bare_load_end(&load, !wire.fault);

    file_bytes file = {0};
    file.size = (size_t)read(ends[1], file.data, sizeof file.data);
    assert_in_range(file.size, 1, sizeof file.data - 1);
    fuzz_add_seed(&file);
    close(ends[0]);
    close(ends[1]);
}

static void add_model(const gltf_builder *gltf, const char *json)
{
    sco_error error;
    sco_model *model = sco_model_load(write_built(gltf, json), NULL, &error);
    assert_ok(model, &error);
    add_reply(model);
    sco_model_destroy(model);
}

static void seed(void)
{
    write_pixel("a.png", 1, 2, 3, 4);
    gltf_builder gltf = gltf_with_triangle();
    add_floats(&gltf, "SCALAR", FLOATS(0, 1, 2));
    add_floats(&gltf, "VEC4", FLOATS(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0));
    add_floats(&gltf, "VEC4", (float[12]){0}, 12);
    add_model(&gltf, "'extensionsUsed':['X'],'images':[{'uri':'a.png'}],'textures':[{'source':0}],"
                     "'materials':[{'normalTexture':{'index':0}}],"
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'material':0}]}],"
                     "'nodes':[{'mesh':0,'extensions':{'KHR_lights_punctual':{'light':0}}}],"
                     "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'spot'}]}}");
    add_model(&gltf, "'nodes':[{'mesh':0,'skin':0,'children':[1]},{}],'skins':[{'joints':[1]}],"
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'NORMAL':0,"
                     "'JOINTS_0':3,'WEIGHTS_0':2},'targets':[{'POSITION':0,'NORMAL':0}]}]}],"
                     "'animations':[{'samplers':[{'input':1,'output':2},{'input':1,'output':1}],"
                     "'channels':[{'sampler':0,'target':{'node':1,'path':'rotation'}},"
                     "{'sampler':1,'target':{'node':0,'path':'weights'}}]}]");
}

/* The steps of sco_read_in_isolation, and then those of every load. */
static bool receive(sco_loader *loader, int channel)
{
    static const char *const scene_names[] = {""};
    sco_loader_choose_scene(loader, scene_names, 1, 0);
    sco_wire wire = {loader, channel, .time_left = UINT64_MAX, .budget = 1 << 18};
    sco_error error = {0};
    sco_pass_reply(&wire, &error);
    sco_wire_finish(&wire);
    if (wire.fault || error.code || !sco_check_received_model(loader))
        return sco_loader_fail(loader, SCO_ERROR_FORMAT, "refused: %s", error.message);
    return sco_nodes_end(loader) && sco_measure_model(loader) && sco_load_images(loader);
}

static bool run(const uint8_t *data, size_t size)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    assert_int_equal(send(ends[0], data, size, MSG_DONTWAIT), size);
    close(ends[0]);

    bare_load load;
    bare_load_begin(&load, "", 0);
    sco_error error;
    assert_ok(sco_files_confine(&load.loader.files, test_path(""), &error), &error);
    load.loader.files.model_path = test_path("model.fbx");
    bool ok = receive(&load.loader, ends[1]);
    close(ends[1]);
    if (ok)
        assert_sound_model(&load.model);
    for (uint32_t i = 0; i < load.model.image_count; i++)
        sco_free(fuzz_host(), load.model.images[i].picture.pixels);
    sco_files_finish(&load.loader.files);
    return bare_load_end(&load, ok);
}

/* Names shift the numbers that follow them, so those lie at any offset. */
static bool mutate(file_bytes *file, uint64_t *random)
{
    if (file->size < 4)
        return false;
    size_t at = test_random(random, (uint32_t)file->size - 3);
    set_u32(file, at, test_random(random, 2) ? test_random(random, 8) : fuzz_pick_edge(random));
    return true;
}

const fuzz_target fuzz_replies = {"replies", seed, run, mutate,
                                  .words = "\xc0\x7f|\xf8\x7f|\x80\x3f"};
