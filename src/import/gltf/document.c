/* The GLB container, and the top level of the JSON. */
#include <stdlib.h>
#include <string.h>

#include "import/encoding.h"
#include "import/gltf/gltf.h"
#include "import/readers.h"

enum {
    GLB_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
};

static bool read_glb_header(sco_loader *loader, sco_bytes *file)
{
    const char *data = file->data;
    if (memcmp(data, "glTF", SCO_MIN(file->size, 4)) != 0)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT, "not a GLB file: it lacks the signature");
    if (file->size < GLB_HEADER_SIZE)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT, "the file is cut off in its GLB header");
    uint32_t version = sco_read_little_endian(data + 4);
    uint32_t size = sco_read_little_endian(data + 8);
    if (version != 2)
        return sco_loader_fail(loader, SCO_ERROR_UNSUPPORTED,
                               "is GLB version %u, but only version 2 is supported", version);
    if (size > file->size)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                               "the file is cut off: it has %zu of its %u bytes", file->size, size);
    file->size = size;
    return true;
}

static bool split_glb(sco_gltf *gltf, sco_bytes file, sco_bytes *text)
{
    if (!read_glb_header(gltf->loader, &file))
        return false;
    *text = (sco_bytes){0};
    for (size_t offset = GLB_HEADER_SIZE; offset + CHUNK_HEADER_SIZE <= file.size;) {
        const char *header = (const char *)file.data + offset;
        sco_bytes chunk = {header + CHUNK_HEADER_SIZE, sco_read_little_endian(header)};
        if (chunk.size > file.size - offset - CHUNK_HEADER_SIZE)
            return sco_loader_fail(gltf->loader, SCO_ERROR_FORMAT,
                                   "the GLB chunk at byte %zu runs past the end of the file",
                                   offset);
        if (!text->data && memcmp(header + 4, "JSON", 4) == 0)
            *text = chunk;
        else if (!gltf->binary_chunk.data && memcmp(header + 4, "BIN", 4) == 0)
            gltf->binary_chunk = chunk;
        offset += CHUNK_HEADER_SIZE + chunk.size;
    }
    if (!text->data)
        return sco_loader_fail(gltf->loader, SCO_ERROR_FORMAT, "the GLB file has no JSON chunk");
    /* The padding should be spaces, but some exporters write zeros. */
    text->size = strnlen(text->data, text->size);
    return true;
}

static json_t *parse(sco_loader *loader, sco_bytes text)
{
    json_error_t error = {0};
    /* A string with \u0000 in it is valid JSON. It ends there. */
    json_t *root =
        json_loadb(text.data, text.size, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);
    if (root)
        return root;
    /* An error at the very end is a token or a bracket that was left open. */
    if ((size_t)error.position >= text.size)
        sco_loader_set_error(loader, SCO_ERROR_FORMAT, "the JSON is cut off at line %d",
                             error.line);
    else if (json_error_code(&error) == json_error_stack_overflow)
        sco_loader_set_error(loader, SCO_ERROR_LIMIT, "the JSON nests deeper than the limit of %d",
                             JSON_PARSER_MAX_DEPTH);
    else
        sco_loader_set_error(loader, SCO_ERROR_FORMAT, "invalid JSON at line %d, column %d: %s",
                             error.line, error.column, error.text);
    return NULL;
}

static bool check_version(sco_gltf *gltf)
{
    sco_json asset = sco_json_object(&gltf->root, "asset");
    const char *version = sco_json_string(&asset, "version", NULL);
    if (!version)
        return sco_loader_fail(gltf->loader, SCO_ERROR_FORMAT,
                               "is JSON but not glTF: it has no asset.version");
    const char *least = sco_json_string(&asset, "minVersion", "2.0");
    bool is_version_2 = strtol(version, NULL, 10) == 2;
    if (!is_version_2 || strcmp(least, "2.0") != 0)
        return sco_loader_fail(gltf->loader, SCO_ERROR_UNSUPPORTED,
                               "is glTF %s, but only 2.0 is supported",
                               is_version_2 ? least : version);
    return true;
}

static bool is_supported(const char *extension)
{
    static const char *const supported[] = {
        "EXT_mesh_gpu_instancing",
        "EXT_meshopt_compression",
        "EXT_texture_webp",
        "KHR_draco_mesh_compression",
        "KHR_lights_punctual",
        "KHR_materials_anisotropy",
        "KHR_materials_clearcoat",
        "KHR_materials_diffuse_transmission",
        "KHR_materials_dispersion",
        "KHR_materials_emissive_strength",
        "KHR_materials_ior",
        "KHR_materials_iridescence",
        "KHR_materials_pbrSpecularGlossiness",
        "KHR_materials_sheen",
        "KHR_materials_specular",
        "KHR_materials_transmission",
        "KHR_materials_unlit",
        "KHR_materials_variants",
        "KHR_materials_volume",
        "KHR_mesh_quantization",
        "KHR_texture_basisu",
        "KHR_texture_transform",
    };
    for (size_t i = 0; i < SCO_COUNT(supported); i++) {
        if (strcmp(extension, supported[i]) == 0)
            return true;
    }
    return false;
}

static bool check_extensions(sco_gltf *gltf)
{
    sco_json required = sco_json_array(&gltf->root, "extensionsRequired");
    for (uint32_t i = 0; i < sco_json_count(&required); i++) {
        const char *name = sco_json_string_at(&required, i);
        if (!is_supported(name))
            return sco_loader_fail(gltf->loader, SCO_ERROR_UNSUPPORTED,
                                   "requires the glTF extension %s, which is not supported", name);
    }
    sco_json used = sco_json_array(&gltf->root, "extensionsUsed");
    for (uint32_t i = 0; i < sco_json_count(&used); i++) {
        const char *name = sco_json_string_at(&used, i);
        if (!is_supported(name))
            sco_loader_warn(gltf->loader, "the glTF extension %s is ignored", name);
    }
    return !gltf->loader->failed;
}

static bool find_arrays(sco_gltf *gltf)
{
    const sco_json *root = &gltf->root;
    gltf->accessors = sco_json_array(root, "accessors");
    gltf->buffer_views = sco_json_array(root, "bufferViews");
    gltf->buffers = sco_json_array(root, "buffers");
    gltf->cameras = sco_json_array(root, "cameras");
    gltf->images = sco_json_array(root, "images");
    gltf->materials = sco_json_array(root, "materials");
    gltf->meshes = sco_json_array(root, "meshes");
    gltf->nodes = sco_json_array(root, "nodes");
    gltf->samplers = sco_json_array(root, "samplers");
    gltf->scenes = sco_json_array(root, "scenes");
    gltf->skins = sco_json_array(root, "skins");
    gltf->textures = sco_json_array(root, "textures");

    sco_loader *loader = gltf->loader;
    gltf->read_buffers =
        sco_loader_scratch(loader, sco_json_count(&gltf->buffers), sizeof(sco_bytes));
    gltf->read_accessors =
        sco_loader_scratch(loader, sco_json_count(&gltf->accessors), sizeof(sco_gltf_stream));
    gltf->decoded_views =
        sco_loader_scratch(loader, sco_json_count(&gltf->buffer_views), sizeof(sco_gltf_view));
    gltf->decoded_accessors =
        sco_loader_scratch(loader, sco_json_count(&gltf->accessors), sizeof(sco_gltf_decoded));
    gltf->joints_needed =
        sco_loader_scratch(loader, sco_json_count(&gltf->meshes), sizeof(uint32_t));
    gltf->read_nodes =
        sco_loader_scratch(loader, sco_json_count(&gltf->nodes), sizeof(sco_gltf_node));
    return !loader->failed;
}

static bool name_meshes(sco_gltf *gltf)
{
    uint32_t count = sco_json_count(&gltf->meshes);
    gltf->read_meshes = sco_loader_keep(gltf->loader, count, sizeof *gltf->read_meshes);
    if (!gltf->read_meshes)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        sco_json mesh = sco_json_object_at(&gltf->meshes, i);
        gltf->read_meshes[i].name = sco_json_name(&mesh);
    }
    gltf->loader->model->meshes = gltf->read_meshes;
    gltf->loader->model->mesh_count = count;
    return !gltf->loader->failed;
}

static void read_contents(sco_gltf *gltf)
{
    static void (*const steps[])(sco_gltf *) = {
        sco_gltf_read_variants, sco_gltf_read_materials, sco_gltf_read_scene,
        sco_gltf_read_cameras,  sco_gltf_read_lights,    sco_gltf_read_animations,
    };
    for (size_t i = 0; i < SCO_COUNT(steps) && !gltf->loader->failed; i++)
        steps[i](gltf);
}

bool sco_read_gltf(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    sco_gltf gltf = {.loader = loader, .root = {.loader = loader}};
    sco_bytes text = bytes;
    if (format == SCO_MODEL_GLB && !split_glb(&gltf, bytes, &text))
        return false;
    size_t size = text.size;
    if (!sco_gltf_check_text(loader, text) || !sco_decode_legacy(loader, &text))
        return false;
    if (text.size != size)
        sco_loader_warn(loader, "the JSON is not UTF-8, and is read as Windows-1252");
    gltf.root.value = parse(loader, text);
    if (!gltf.root.value)
        return false;

    if (check_version(&gltf) && check_extensions(&gltf) && find_arrays(&gltf) &&
        sco_gltf_check_claims(&gltf) && name_meshes(&gltf))
        read_contents(&gltf);
    sco_map_finish(loader->host, &gltf.read_influences);
    json_decref(gltf.root.value);
    return !loader->failed;
}
