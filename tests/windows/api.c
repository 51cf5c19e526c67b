/* Where the DLL differs from the library on Linux, through the public API alone. */
#include <scoria/dmabuf.h>
#include <scoria/scene.h>
#include <scoria/shm.h>

#include "windows/expect.h"

static char warning[2048];

static void keep_warning(void *user, sco_log_level level, const char *message)
{
    (void)user;
    expect(level < SCO_LOG_ERROR);
    if (level == SCO_LOG_WARNING)
        snprintf(warning, sizeof warning, "%s", message);
}

static void what_linux_alone_has_is_refused(sco_gpu *gpu)
{
    const uint64_t missing = SCO_FEATURE_DMABUF | SCO_FEATURE_SYNC_FILES | SCO_FEATURE_HOST_MEMORY;
    expect(!(sco_gpu_info(gpu)->features & missing));
    expect(sco_dmabuf_formats(gpu, SCO_IMAGE_SAMPLED, NULL, 0) == 0);

    expect(!sco_dmabuf_import(gpu, SCO_DMABUF_IMPORT_DESC(.label = "in"), &error).id);
    expect(failed_with(SCO_ERROR_UNSUPPORTED, "dmabuf"));
    sco_dmabuf buffer;
    expect(!sco_dmabuf_export(gpu, SCO_DMABUF_EXPORT_DESC(.label = "out"), &buffer, &error).id);
    expect(failed_with(SCO_ERROR_UNSUPPORTED, "dmabuf"));
    expect(!sco_shm_import_buffer(gpu, SCO_SHM_IMPORT_DESC(.size = 4096), &error).id);
    expect(failed_with(SCO_ERROR_UNSUPPORTED, "host-memory"));
    expect(sco_gpu_completion_fd(gpu, sco_gpu_ticket(gpu), &error) == -1);
    expect(failed_with(SCO_ERROR_UNSUPPORTED, "Windows has no completion fds"));
    expect(!sco_gpu_create(SCO_GPU_DESC(.device = "/dev/dri/renderD128"), &error));
    expect(failed_with(SCO_ERROR_UNSUPPORTED, "Windows has no DRM nodes"));

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_wait_sync_file(frame, 3);
    expect(!sco_frame_submit(frame, &error));
    expect(failed_with(SCO_ERROR_UNSUPPORTED, "Windows has no sync files"));
}

/* Debian has no meshoptimizer for Windows. */
static void add_white_square(sco_scene *scene)
{
    static const float corners[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    sco_mesh mesh =
        sco_mesh_create(scene,
                        SCO_MESH_DESC(.label = "square", .vertex_count = 4, .positions = corners,
                                      .index_count = 6, .indices = indices, .detail_levels = true),
                        &error);
    expect(mesh.id && sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh), &error).id);
    expect(strstr(warning, "square: it gets no levels of detail"));
}

/* A white surface loses no light, so under an even sky it looks as the sky does. */
static void a_cached_environment_lights_a_mesh(sco_gpu *gpu)
{
    static uint8_t sky[16 * 32][4];
    for (size_t i = 0; i < 16 * 32; i++)
        memcpy(sky[i], (uint8_t[]){200, 150, 100, 255}, 4);
    const sco_environment_desc *desc =
        SCO_ENVIRONMENT_DESC(.host = sco_gpu_host(gpu),
                             .picture = &(sco_picture){32, 16, SCO_PIXEL_RGBA8, sky},
                             .source = "sky", .source_size = 3);
    expect(!sco_environment_find(desc));
    sco_environment_destroy(sco_environment_create(desc, &error));
    expect(count_files(WIDE_NAME L"\\scoria\\environment-*") == 1);
    sco_environment *cached = sco_environment_find(desc);
    sco_scene *scene = sco_scene_create(gpu, &error);
    expect(cached && scene && sco_scene_set_environment(scene, cached, &error));
    sco_environment_destroy(cached);
    add_white_square(scene);

    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 8, .height = 8), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(
        scene, frame,
        SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 2}, .tone_mapper = SCO_TONE_LINEAR));
    uint8_t pixels[8 * 8][4];
    expect(sco_frame_submit(frame, &error));
    expect(sco_image_read(gpu, target, NULL, pixels, sizeof pixels, &error));
    for (size_t i = 0; i < sizeof pixels; i++)
        expect(abs(pixels[i / 4][i % 4] - sky[0][i % 4]) <= 1);
    sco_scene_destroy(scene);
}

int main(void)
{
    enter_new_folder();
    wchar_t folder[MAX_PATH];
    expect(GetFullPathNameW(WIDE_NAME, MAX_PATH, folder, NULL));
    expect(SetEnvironmentVariableW(L"LOCALAPPDATA", folder));
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = keep_warning, .trace = true), &error);
    expect(host);
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.host = host), &error);
    expect(gpu);

    what_linux_alone_has_is_refused(gpu);
    a_cached_environment_lights_a_mesh(gpu);

    sco_gpu_destroy(gpu);
    expect(count_files(WIDE_NAME L"\\scoria\\pipelines-*") == 1);
    expect(sco_trace_write(host, NAME ".json", &error) && count_files(WIDE_NAME L".json") == 1);
    sco_host_destroy(host);
}
