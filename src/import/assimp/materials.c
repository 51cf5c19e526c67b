/* Assimp's materials, mostly Phong, as metallic-roughness. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/map.h"
#include "import/assimp/assimp.h"
#include "import/phong.h"
#include "import/picture/pixels.h"

typedef struct material_reader {
    sco_assimp *assimp;
    sco_bytes *embedded; /* copies that outlive Assimp's scene, by texture; made on first use */
    sco_map images;      /* by a hash of what each is made from */
    const struct aiMaterial *source;
} material_reader;

typedef struct texture_use {
    bool exists;
    struct aiString path;
    unsigned uv_set;
    enum aiTextureMapMode wrap[3];
} texture_use;

/* Takes one of Assimp's AI_MATKEY_ triples. `values` stay as they are if it is absent. */
static bool get_floats(const material_reader *reader, const char *key, unsigned type,
                       unsigned index, float *values, unsigned count)
{
    float found[4] = {0};
    unsigned found_count = count;
    if (reader->assimp->aiGetMaterialFloatArray(reader->source, key, type, index, found,
                                                &found_count) != aiReturn_SUCCESS ||
        found_count != count || !isfinite(found[0] + found[1] + found[2]))
        return false;
    memcpy(values, found, count * sizeof *values);
    return true;
}

/* The texture of the first type, or else of the second. */
static texture_use get_texture(const material_reader *reader, enum aiTextureType first,
                               enum aiTextureType second)
{
    texture_use use = {0};
    enum aiTextureType types[] = {first, second};
    for (size_t i = 0; i < 2 && types[i] != aiTextureType_NONE && !use.exists; i++) {
        use.exists = reader->assimp->aiGetMaterialTexture(reader->source, types[i], 0, &use.path,
                                                          NULL, &use.uv_set, NULL, NULL, use.wrap,
                                                          NULL) == aiReturn_SUCCESS &&
                     use.path.length > 0;
    }
    return use;
}

/* An embedded texture goes by "*INDEX", or by the name of the file that it once was. */
static unsigned find_embedded(const struct aiScene *scene, const char *path)
{
    if (path[0] == '*')
        return (unsigned)strtoul(path + 1, NULL, 10);
    unsigned found = scene->mNumTextures;
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const char *name = scene->mTextures[i]->mFilename.data;
        if (strcmp(name, path) == 0)
            return i;
        if (strcmp(sco_path_name(name), sco_path_name(path)) == 0)
            found = i;
    }
    return found;
}

static sco_picture_source find_picture(material_reader *reader, const texture_use *use)
{
    sco_loader *loader = reader->assimp->loader;
    const struct aiScene *scene = reader->assimp->scene;
    sco_picture_source source = {0};
    if (!use->exists)
        return source;

    /* A height of 0 marks an encoded picture, and the width is then its size. */
    unsigned index = find_embedded(scene, use->path.data);
    if (index < scene->mNumTextures && scene->mTextures[index]->mHeight == 0) {
        const struct aiTexture *texture = scene->mTextures[index];
        if (!reader->embedded[index].data)
            reader->embedded[index] =
                (sco_bytes){sco_arena_copy(&loader->scratch, texture->pcData, texture->mWidth),
                            texture->mWidth};
        source.bytes = reader->embedded[index];
    } else {
        source.file = sco_arena_strdup(&loader->scratch, use->path.data);
    }
    if (!source.bytes.data && !source.file)
        sco_loader_fail_memory(loader);
    return source;
}

static const sco_model_image *find_image(material_reader *reader, const texture_use uses[2],
                                         sco_image_merge merge)
{
    uint64_t key = merge;
    for (size_t i = 0; i < 2; i++)
        key = sco_hash(uses[i].path.data, uses[i].path.length, key);
    sco_model_image *image = sco_map_get(&reader->images, key);
    if (image)
        return image;

    sco_loader *loader = reader->assimp->loader;
    uint32_t index = loader->model->image_count++;
    loader->image_sources[index] = (sco_image_source){
        .pictures = {find_picture(reader, &uses[0]), find_picture(reader, &uses[1])},
        .merge = merge,
    };
    image = &loader->images[index];
    image->name = sco_loader_name(loader, sco_path_name(uses[!uses[0].exists].path.data));
    if (!sco_map_put(loader->host, &reader->images, key, image))
        sco_loader_fail_memory(loader);
    return image;
}

static sco_model_wrap convert_wrap(enum aiTextureMapMode mode)
{
    if (mode == aiTextureMapMode_Wrap)
        return SCO_MODEL_WRAP_REPEAT;
    return mode == aiTextureMapMode_Mirror ? SCO_MODEL_WRAP_MIRROR : SCO_MODEL_WRAP_CLAMP;
}

static sco_model_texture make_texture(material_reader *reader, const texture_use uses[2],
                                      sco_image_merge merge)
{
    const texture_use *use = &uses[!uses[0].exists];
    if (!use->exists)
        return (sco_model_texture){0};
    return (sco_model_texture){
        .image = find_image(reader, uses, merge),
        .sampler = {.wrap_u = convert_wrap(use->wrap[0]), .wrap_v = convert_wrap(use->wrap[1])},
        .uv_set = use->uv_set < SCO_MODEL_UV_SETS ? use->uv_set : 0,
    };
}

static sco_model_texture read_texture(material_reader *reader, enum aiTextureType first,
                                      enum aiTextureType second)
{
    texture_use uses[2] = {get_texture(reader, first, second)};
    return make_texture(reader, uses, SCO_MERGE_NONE);
}

static void fill_color(float color[3], float value)
{
    color[0] = color[1] = color[2] = value;
}

static void read_base_color(material_reader *reader, sco_model_material *material)
{
    float *color = material->base_color;
    if (!get_floats(reader, AI_MATKEY_BASE_COLOR, color, 3))
        get_floats(reader, AI_MATKEY_COLOR_DIFFUSE, color, 3);
    for (int c = 0; c < 3 && reader->assimp->format == SCO_MODEL_3MF; c++)
        color[c] = sco_decode_srgb(color[c]);

    /* Exporters disagree on which end is opaque, and nobody means a surface to be invisible. */
    float opacity = 1;
    get_floats(reader, AI_MATKEY_OPACITY, &opacity, 1);
    color[3] = opacity > 0 && opacity < 1 ? opacity : 1;

    texture_use uses[2] = {
        get_texture(reader, aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE),
        get_texture(reader, aiTextureType_OPACITY, aiTextureType_NONE),
    };
    if (color[3] < 1 || uses[1].exists)
        material->alpha_mode = SCO_ALPHA_BLEND;
    /* In the programs that write these files a texture replaces the colour, often left black. */
    if (uses[0].exists)
        fill_color(color, 1);
    /* One picture named for both means its own alpha. */
    if (strcmp(uses[0].path.data, uses[1].path.data) == 0)
        uses[1] = (texture_use){0};
    material->textures[SCO_TEXTURE_BASE_COLOR] =
        make_texture(reader, uses, uses[1].exists ? SCO_MERGE_COLOR_OPACITY : SCO_MERGE_NONE);
}

static float roughness_from_phong(const material_reader *reader)
{
    float exponent = 0;
    get_floats(reader, AI_MATKEY_SHININESS, &exponent, 1);
    return sco_roughness_from_phong(exponent);
}

static void read_metallic_roughness(material_reader *reader, sco_model_material *material)
{
    float metallic = 0;
    float roughness = -1;
    get_floats(reader, AI_MATKEY_METALLIC_FACTOR, &metallic, 1);
    get_floats(reader, AI_MATKEY_ROUGHNESS_FACTOR, &roughness, 1);
    if (roughness < 0 || roughness > 1)
        roughness = roughness_from_phong(reader);

    texture_use uses[2] = {
        get_texture(reader, aiTextureType_DIFFUSE_ROUGHNESS, aiTextureType_NONE),
        get_texture(reader, aiTextureType_METALNESS, aiTextureType_NONE),
    };
    material->roughness = uses[0].exists ? 1 : roughness;
    material->metallic = uses[1].exists ? 1 : SCO_CLAMP(metallic, 0, 1);
    material->textures[SCO_TEXTURE_METALLIC_ROUGHNESS] =
        make_texture(reader, uses, SCO_MERGE_ROUGHNESS_METALNESS);
}

/* Blender and others name a normal map where the format means heights. Only its pixels can tell. */
static sco_model_texture read_bump_map(material_reader *reader)
{
    texture_use uses[2] = {get_texture(reader, aiTextureType_HEIGHT, aiTextureType_NONE)};
    return make_texture(reader, uses, SCO_MERGE_ONLY_NORMALS);
}

static void read_material(material_reader *reader, sco_model_material *material)
{
    struct aiString name = {0};
    reader->assimp->aiGetMaterialString(reader->source, AI_MATKEY_NAME, &name);
    material->name = sco_loader_name(reader->assimp->loader, name.data);
    /* These formats promise no winding, and the programs that write them show both sides. */
    material->double_sided = true;

    read_base_color(reader, material);
    read_metallic_roughness(reader, material);
    sco_model_texture *slots = material->textures;
    slots[SCO_TEXTURE_NORMAL] =
        read_texture(reader, aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA);
    if (!slots[SCO_TEXTURE_NORMAL].image)
        slots[SCO_TEXTURE_NORMAL] = read_bump_map(reader);
    slots[SCO_TEXTURE_OCCLUSION] =
        read_texture(reader, aiTextureType_AMBIENT_OCCLUSION, aiTextureType_NONE);
    slots[SCO_TEXTURE_EMISSIVE] =
        read_texture(reader, aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE);
    get_floats(reader, AI_MATKEY_COLOR_EMISSIVE, material->emissive, 3);
    if (slots[SCO_TEXTURE_EMISSIVE].image)
        fill_color(material->emissive, 1);
}

static bool is_stand_in(const sco_model_material *material)
{
    return strcmp(material->name, AI_DEFAULT_MATERIAL_NAME) == 0;
}

/* Where a file has no material Assimp makes one up, differently for each format. They all become
 * the same satin grey, or white where that would dim vertex colours. */
static void restyle_stand_ins(sco_assimp *assimp)
{
    const struct aiScene *scene = assimp->scene;
    sco_model_material *materials = assimp->loader->materials;
    for (unsigned i = 0; i < scene->mNumMaterials; i++) {
        if (!is_stand_in(&materials[i]))
            continue;
        materials[i].roughness = 0.5f;
        if (!materials[i].textures[SCO_TEXTURE_BASE_COLOR].image)
            fill_color(materials[i].base_color, 0.6f);
    }
    for (unsigned i = 0; i < scene->mNumMeshes; i++) {
        unsigned index = scene->mMeshes[i]->mMaterialIndex;
        if (scene->mMeshes[i]->mColors[0] && index < scene->mNumMaterials &&
            is_stand_in(&materials[index]))
            fill_color(materials[index].base_color, 1);
    }
}

bool sco_assimp_read_materials(sco_assimp *assimp)
{
    sco_loader *loader = assimp->loader;
    const struct aiScene *scene = assimp->scene;
    material_reader reader = {
        .assimp = assimp,
        .embedded = sco_loader_scratch(loader, scene->mNumTextures, sizeof(sco_bytes)),
    };
    if (!reader.embedded || !sco_loader_reserve_materials(loader, scene->mNumMaterials) ||
        !sco_loader_reserve_images(loader, (size_t)scene->mNumMaterials * SCO_TEXTURE_SLOT_COUNT))
        return false;
    for (unsigned i = 0; i < scene->mNumMaterials; i++) {
        reader.source = scene->mMaterials[i];
        read_material(&reader, &loader->materials[i]);
    }
    sco_map_finish(loader->host, &reader.images);
    restyle_stand_ins(assimp);
    return !loader->failed;
}
