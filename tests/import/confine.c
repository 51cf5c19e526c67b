/* What a model may reach: nothing outside its confinement, and never a pipe. */
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "import/support.h"

enum {
    INSIDE = 10, /* the red of the pictures */
    SECRET = 200,
};

static const float corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};

static void make_link(const char *name, const char *target)
{
    assert_int_equal(symlink(target, test_path(name)), 0);
}

static int make_tree(void **state)
{
    write_pixel("jail/model/near.png", INSIDE, 0, 0, 255);
    write_pixel("jail/shared/far.png", INSIDE, 0, 0, 255);
    write_pixel("jail/textures/found.png", INSIDE, 0, 0, 255);
    write_pixel("out/secret.png", SECRET, 0, 0, 255);
    write_pixel("jail2/secret.png", SECRET, 0, 0, 255);
    write_pixel("textures/searched.png", SECRET, 0, 0, 255);
    test_write("jail/model/a.bin", corners, sizeof corners);
    test_write("out/secret.bin", corners, sizeof corners);
    write_text("out/secret.mtl", "newmtl m\nKd 0 1 0\n");
    make_link("jail/model/inner.png", "../shared/far.png");
    make_link("jail/model/absolute.png", test_path("jail/shared/far.png"));
    make_link("jail/model/outer.png", "../../out/secret.png");
    make_link("jail/model/rooted.png", test_path("out/secret.png"));
    make_link("jail/model/chain.png", "outer.png");
    make_link("jail/model/door", "../../out");
    make_link("jail/model/loop.png", "loop.png");
    make_link("alias", "jail");
    return 0;
}

static const char *write_gltf(const char *name, const char *buffer, const char *image)
{
    return write_quoted(
        name,
        "{'asset':{'version':'2.0'},'buffers':[{'uri':'%s','byteLength':36}],"
        "'bufferViews':[{'buffer':0,'byteLength':36}],'images':[{'uri':'%s'}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3}],"
        "'textures':[{'source':0}],'nodes':[{'mesh':0}],"
        "'materials':[{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'material':0}]}]}",
        buffer, image);
}

static const char *gltf_naming(const char *image)
{
    return write_gltf("jail/model/a.gltf", "a.bin", image);
}

static const char *write_obj(const char *library)
{
    return write_quoted("jail/model/a.obj",
                        "mtllib %s\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n",
                        library);
}

static const char *obj_naming(const char *image)
{
    write_quoted("jail/model/a.mtl", "newmtl m\nmap_Kd %s\n", image);
    return write_obj("a.mtl");
}

static const char *ply_naming(const char *image)
{
    return write_quoted("jail/model/a.ply",
                        "ply\nformat ascii 1.0\ncomment TextureFile %s\nelement vertex 3\n"
                        "property float x\nproperty float y\nproperty float z\nproperty float s\n"
                        "property float t\nelement face 1\nproperty list uchar int vertex_indices\n"
                        "end_header\n0 0 0 0 0\n1 0 0 0 0\n0 1 0 0 0\n3 0 1 2\n",
                        image);
}

static const char *fbx_naming(const char *image)
{
    return write_quoted(
        "jail/model/a.fbx",
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
        "Geometry: 1, 'Geometry::g', 'Mesh' {\nVertices: *9 {\na: 0,0,0,1,0,0,0,1,0\n}\n"
        "PolygonVertexIndex: *3 {\na: 0,1,-3\n}\nLayerElementMaterial: 0 {\n"
        "MappingInformationType: 'AllSame'\nReferenceInformationType: 'IndexToDirect'\n"
        "Materials: *1 {\na: 0\n}\n}\nLayer: 0 {\nLayerElement: {\n"
        "Type: 'LayerElementMaterial'\nTypedIndex: 0\n}\n}\n}\n"
        "Model: 2, 'Model::m', 'Mesh' {\nVersion: 232\n}\n"
        "Material: 3, 'Material::m', '' {\nShadingModel: 'phong'\n}\n"
        "Texture: 4, 'Texture::t', '' {\nRelativeFilename: '%s'\n}\n}\nConnections: {\n"
        "C: 'OO',2,0\nC: 'OO',1,2\nC: 'OO',3,2\nC: 'OP',4,3,'DiffuseColor'\n}\n",
        image);
}

static const char *(*const formats[])(const char *image) = {gltf_naming, obj_naming, ply_naming,
                                                            fbx_naming};

/* Of the model's texture; 0 if it has none. */
static int load_red(const char *path, const char *confine)
{
    sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.confine = confine));
    const sco_model_material *material = first_primitive(model)->material;
    const sco_model_image *image = material ? material->textures[0].image : NULL;
    int red = image ? *(const uint8_t *)image->picture.pixels : 0;
    sco_model_destroy(model);
    return red;
}

static void what_is_inside_is_found(void **state)
{
    char absolute[PATH_MAX];
    snprintf(absolute, sizeof absolute, "%s", test_path("jail/shared/far.png"));
    const char *names[] = {
        "near.png",
        "NEAR.PNG",
        "../shared/far.png",
        "../Shared/Far.png",
        "inner.png",
        "found.png",
        "absolute.png",
        "/elsewhere/near.png",
        absolute,
        "../../jail/shared/far.png",
    };
    for (size_t f = 0; f < COUNT_OF(formats); f++) {
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            if (load_red(formats[f](names[i]), test_path("jail")) != INSIDE)
                fail_msg("format %zu did not find %s", f, names[i]);
        }
    }
    gltf_naming("inner.png");
    assert_int_equal(load_red(test_path("alias/model/a.gltf"), test_path("jail/")), INSIDE);
    assert_int_equal(load_red(test_path("jail/model/a.gltf"), test_path("alias")), INSIDE);
    assert_int_equal(load_red(test_path("jail/model/a.gltf"), "/"), INSIDE);
    const char *outside = write_gltf("out/a.gltf", "../jail/model/a.bin", "../jail/shared/far.png");
    assert_int_equal(load_red(outside, test_path("jail")), INSIDE);
}

static void assert_kept_out(const char *path, const char *name)
{
    if (load_red(path, NULL) != SECRET)
        fail_msg("%s: %s is no way out even when allowed", path, name);
    if (load_red(path, test_path("jail")) != 0)
        fail_msg("%s: %s got out", path, name);
}

static void no_spelling_gets_out(void **state)
{
    char absolute[PATH_MAX];
    char url[PATH_MAX];
    snprintf(absolute, sizeof absolute, "%s", test_path("out/secret.png"));
    snprintf(url, sizeof url, "file://%s", test_path("out/secret.png"));
    const char *names[] = {
        "../../out/secret.png",
        "../../OUT/Secret.PNG",
        "../../jail2/secret.png",
        "%2e%2e/%2E%2E/out/secret.png",
        "..\\\\..\\\\out\\\\secret.png",
        "outer.png",
        "OUTER.png",
        "rooted.png",
        "chain.png",
        "door/secret.png",
        "Door/SECRET.png",
        "door/../out/secret.png",
        "nowhere/door/secret.png",
        absolute,
        url,
    };
    for (size_t f = 0; f < COUNT_OF(formats); f++) {
        for (size_t i = 0; i < COUNT_OF(names); i++)
            assert_kept_out(formats[f](names[i]), names[i]);
    }
    assert_kept_out(gltf_naming("..%2f..%5cout%2fsecret.png"), "escaped slashes");
    assert_kept_out(write_gltf("jail/a.gltf", "model/a.bin", "searched.png"), "../textures");
}

static void refuse_outside_paths(void *count, const char *path)
{
    assert_null(strstr(path, "secret"));
    ++*(int *)count;
}

static void buffers_libraries_and_the_model_are_confined_too(void **state)
{
    int told = 0;
    char jail[PATH_MAX];
    snprintf(jail, sizeof jail, "%s", test_path("jail"));
    const sco_model_load_desc *desc =
        SCO_MODEL_LOAD_DESC(.confine = jail, .on_file = refuse_outside_paths, .user = &told);
    sco_error error;
    assert_null(
        sco_model_load(write_gltf("jail/model/a.gltf", "door/secret.bin", ""), desc, &error));
    assert_error(&error, SCO_ERROR_IO, "leads outside the folder");
    assert_int_equal(told, 1);

    sco_model *model = load_with(write_obj("../../out/secret.mtl"), desc);
    assert_warned(model, "leads outside the folder");
    sco_model_destroy(model);

    write_gltf("out/b.gltf", "secret.bin", "secret.png");
    make_link("jail/b.gltf", "../out/b.gltf");
    const char *models[] = {"jail/b.gltf", "jail/model/door/b.gltf"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        assert_null(sco_model_load(test_path(models[i]), desc, &error));
        assert_error(&error, SCO_ERROR_IO, "b.gltf: leads outside the folder");
    }

    model = load_with(gltf_naming("loop.png"), desc);
    assert_warned(model, "symbolic links");
    sco_model_destroy(model);
    const char *folders[] = {"", test_path("absent"), test_path("out/secret.png")};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        assert_null(sco_model_load(gltf_naming("near.png"),
                                   SCO_MODEL_LOAD_DESC(.confine = folders[i]), &error));
        assert_error(&error, SCO_ERROR_IO, "cannot be the folder to confine to");
    }
}

static sco_error try_buffer(const char *name)
{
    sco_error error = {0};
    sco_model_destroy(sco_model_load(write_gltf("jail/model/a.gltf", name, "near.png"),
                                     SCO_MODEL_LOAD_DESC(.confine = test_path("jail")), &error));
    return error;
}

static void nothing_tells_what_exists_outside(void **state)
{
    make_link("jail/model/probe.bin", "../../new/a.bin");
    const char *names[] = {
        "../../new/b.bin", "../../NEW/b.bin",           "../../new/TWIN", "probe.bin", "PROBE.bin",
        "../../new",       "../../new/../jail/shared/x"};
    sco_error before[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        before[i] = try_buffer(names[i]);
    const char *made[] = {"new/a.bin", "new/b.bin", "new/twin", "new/Twin"};
    for (size_t i = 0; i < COUNT_OF(made); i++)
        test_write(made[i], corners, sizeof corners);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_int_equal(before[i].code, SCO_ERROR_IO);
        assert_string_equal(try_buffer(names[i]).message, before[i].message);
    }
}

typedef struct pipe_watch {
    char pipe[PATH_MAX];
    atomic_bool was_opened;
} pipe_watch;

/* Opening a pipe to write returns once anything has opened it to read. */
static void *watch_pipe(void *user)
{
    pipe_watch *self = user;
    close(open(self->pipe, O_WRONLY | O_CLOEXEC));
    self->was_opened = true;
    return NULL;
}

/* Two files change places at the moment with this number, if it is above 0. */
static struct {
    int countdown;
    int pipes_opened; /* which the watcher misses if it is late */
    char paths[2][PATH_MAX];
} swap;

static void exchange(void)
{
    assert_int_equal(renameat2(AT_FDCWD, swap.paths[0], AT_FDCWD, swap.paths[1], RENAME_EXCHANGE),
                     0);
}

static void pass_moment(void)
{
    if (swap.countdown > 0 && --swap.countdown == 0)
        exchange();
}

/* Takes the place of the C library's, with a moment before and after. No caller makes a file. */
__attribute__((visibility("default"))) int open_with_moments(int parent, const char *name,
                                                             int flags) __asm__("openat");
int open_with_moments(int parent, const char *name, int flags)
{
    pass_moment();
    int fd = (int)syscall(SYS_openat, parent, name, flags, 0600);
    struct stat status;
    swap.pipes_opened +=
        fd >= 0 && !(flags & O_PATH) && fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode);
    pass_moment();
    return fd;
}

/* Loads with the swap at each moment in turn. Returns the brightest texture that it got. */
static int sweep_swaps(const char *victim, const char *spare, bool is_confined)
{
    snprintf(swap.paths[0], PATH_MAX, "%s", test_path(victim));
    snprintf(swap.paths[1], PATH_MAX, "%s", test_path(spare));
    int brightest = 0;
    for (int moment = 1;; moment++) {
        swap.countdown = moment;
        int red = load_red(test_path("jail/model/a.gltf"), is_confined ? test_path("jail") : NULL);
        brightest = red > brightest ? red : brightest;
        if (swap.countdown) {
            swap.countdown = 0;
            assert_true(moment > 2);
            return brightest;
        }
        exchange();
    }
}

static void a_link_that_is_swapped_in_leads_nowhere(void **state)
{
    write_pixel("jail/model/room/secret.png", INSIDE, 0, 0, 255);
    make_link("jail/model/room/spare", "../../../out/secret.png");
    gltf_naming("room/secret.png");
    for (int is_confined = 0; is_confined < 2; is_confined++) {
        int expected = is_confined ? INSIDE : SECRET;
        assert_int_equal(sweep_swaps("jail/model/room", "jail/model/door", is_confined), expected);
        assert_int_equal(
            sweep_swaps("jail/model/room/secret.png", "jail/model/room/spare", is_confined),
            expected);
    }
}

static void a_pipe_is_never_opened_even_if_swapped_in(void **state)
{
    static pipe_watch self;
    /* The watcher may start late, so it has a name of its own that is never swapped. */
    snprintf(self.pipe, PATH_MAX, "%s", test_path("watched"));
    assert_int_equal(mkfifo(self.pipe, 0600), 0);
    assert_int_equal(link(self.pipe, test_path("jail/model/pipe.png")), 0);
    make_link("jail/model/to-pipe.png", "pipe.png");
    pthread_t watcher;
    assert_int_equal(pthread_create(&watcher, NULL, watch_pipe, &self), 0);
    for (size_t i = 0; i < 2 * COUNT_OF(formats); i++) {
        const char *confine = i % 2 ? test_path("jail") : NULL;
        assert_int_equal(load_red(formats[i / 2]("pipe.png"), confine), 0);
        assert_int_equal(load_red(formats[i / 2]("to-pipe.png"), confine), 0);
    }
    assert_int_equal(load_red(write_obj("pipe.png"), NULL), 0);
    assert_refused(self.pipe, SCO_ERROR_IO, "is a pipe");
    assert_refused(write_gltf("jail/model/a.gltf", "pipe.png", ""), SCO_ERROR_IO, "is a pipe");

    write_pixel("jail/model/swap.png", INSIDE, 0, 0, 255);
    gltf_naming("swap.png");
    assert_int_equal(sweep_swaps("jail/model/swap.png", "jail/model/pipe.png", false), INSIDE);
    assert_int_equal(sweep_swaps("jail/model/swap.png", "jail/model/pipe.png", true), INSIDE);

    bool was_opened = self.was_opened;
    int reader = open(self.pipe, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    pthread_join(watcher, NULL);
    close(reader);
    assert_int_equal(swap.pipes_opened, 0);
    assert_false(was_opened);
}

static bool attempt_confined(sco_host *host, const void *user, sco_error *error)
{
    sco_model *model = sco_model_load(
        gltf_naming(user), SCO_MODEL_LOAD_DESC(.host = host, .confine = test_path("jail")), error);
    sco_model_destroy(model);
    return model != NULL;
}

static int count_descriptors(void)
{
    int count = 0;
    for (int fd = 0; fd < 1024; fd++)
        count += fcntl(fd, F_GETFD) != -1;
    return count;
}

static void failures_leak_no_memory_or_descriptor(void **state)
{
    int before = count_descriptors();
    sweep_allocations(attempt_confined, "../SHARED/../model/inner.png");
    try_buffer("door/secret.bin");
    try_buffer("near.png/below");
    try_buffer("../shared");
    assert_int_equal(count_descriptors(), before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_inside_is_found),
        cmocka_unit_test(no_spelling_gets_out),
        cmocka_unit_test(buffers_libraries_and_the_model_are_confined_too),
        cmocka_unit_test(nothing_tells_what_exists_outside),
        cmocka_unit_test(a_link_that_is_swapped_in_leads_nowhere),
        cmocka_unit_test(a_pipe_is_never_opened_even_if_swapped_in),
        cmocka_unit_test(failures_leak_no_memory_or_descriptor),
    };
    return cmocka_run_group_tests(tests, make_tree, NULL);
}
