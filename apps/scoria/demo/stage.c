#include "stage.h"

#include <stdalign.h>
#include <stdlib.h>

#include "layout.h"

struct block {
    struct block *next;
    alignas(16) char bytes[];
};

demo_stage *stage_create(sco_host *host)
{
    demo_stage *stage = calloc(1, sizeof *stage);
    if (!stage)
        return NULL;
    stage->host = host;
    stage->model = (sco_model){
        .struct_size = sizeof(sco_model),
        .format = "built-in",
        .nodes = stage->nodes,
        .meshes = stage->meshes,
        .materials = stage->materials,
        .images = stage->images,
        .lights = &stage->light,
        .skins = &stage->skin,
        .animations = &stage->animation,
        .animation_count = 1,
    };
    stage->animation = (sco_model_animation){"Still life", LOOP_SECONDS, stage->channels};
    return stage;
}

void stage_measure(demo_stage *stage)
{
    vec3s min = glms_vec3_broadcast(FLT_MAX);
    vec3s max = glms_vec3_broadcast(-FLT_MAX);
    for (uint32_t prop = 0; prop < stage->model.mesh_count; prop++) {
        const double *shift = stage->prop_nodes[prop]->translation;
        for (uint32_t i = 0; i < stage->primitives[prop].vertex_count; i++) {
            vec3s at = glms_vec3_add(stage->sheets[prop].positions[i],
                                     xyz((float)shift[0], (float)shift[1], (float)shift[2]));
            min = glms_vec3_minv(min, at);
            max = glms_vec3_maxv(max, at);
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        stage->model.bounds_min[axis] = min.raw[axis];
        stage->model.bounds_max[axis] = max.raw[axis];
    }
}

void stage_destroy(demo_stage *stage)
{
    while (stage && stage->blocks) {
        struct block *block = stage->blocks;
        stage->blocks = block->next;
        free(block);
    }
    free(stage);
}

void *stage_alloc(demo_stage *stage, size_t count, size_t size)
{
    struct block *block = stage->failed ? NULL : calloc(1, sizeof *block + count * size);
    if (!block) {
        stage->failed = true;
        return NULL;
    }
    block->next = stage->blocks;
    stage->blocks = block;
    return block->bytes;
}

void place_node(sco_model_node *node, vec3s at, versors rotation)
{
    mat4s local = glms_quat_rotate(glms_translate_make(at), rotation);
    widen_matrix(local, node->local);
    widen_matrix(local, node->world);
    for (int axis = 0; axis < 3; axis++) {
        node->world[12 + axis] += node->parent ? node->parent->world[12 + axis] : 0;
        node->translation[axis] = at.raw[axis];
        node->scale[axis] = 1;
    }
    for (int i = 0; i < 4; i++)
        node->rotation[i] = rotation.raw[i];
}

sco_model_node *stage_add_node(demo_stage *stage, const char *name, const sco_model_node *parent)
{
    stage->failed |= stage->model.node_count == MAX_NODES;
    if (stage->failed)
        return NULL;
    sco_model_node *node = &stage->nodes[stage->model.node_count++];
    *node = (sco_model_node){.name = name, .parent = parent};
    place_node(node, glms_vec3_zero(), glms_quat_identity());
    return node;
}

void weave_indices(uint32_t columns, uint32_t rows, uint32_t *indices)
{
    for (uint32_t i = 0; i < columns * (rows - 1); i++) {
        uint32_t below = i + columns;
        const uint32_t quad[6] = {i, below, i + 1, i + 1, below, below + 1};
        for (int corner = 0; corner < 6 && (i + 1) % columns; corner++)
            *indices++ = quad[corner];
    }
}

static void whiten(sheet *grid)
{
    for (uint32_t row = 0; row < grid->rows; row++) {
        for (uint32_t column = 0; column < grid->columns; column++) {
            uint32_t i = row * grid->columns + column;
            grid->colors[i] = glms_vec4_one();
            grid->uvs[i].x = (float)column / (float)(grid->columns - 1);
            grid->uvs[i].y = (float)row / (float)(grid->rows - 1);
        }
    }
}

sheet *stage_add_prop(demo_stage *stage, const sco_model_material *material, uint32_t columns,
                      uint32_t rows)
{
    sco_model *model = &stage->model;
    uint32_t prop = model->mesh_count;
    uint32_t vertex_count = columns * rows;
    uint32_t index_count = 6 * (columns - 1) * (rows - 1);
    stage->failed |= prop == MAX_PROPS;

    sheet grid = {.columns = columns, .rows = rows};
    grid.positions = stage_alloc(stage, vertex_count, sizeof *grid.positions);
    grid.normals = stage_alloc(stage, vertex_count, sizeof *grid.normals);
    grid.uvs = stage_alloc(stage, vertex_count, sizeof *grid.uvs);
    grid.colors = stage_alloc(stage, vertex_count, sizeof *grid.colors);
    uint32_t *indices = stage_alloc(stage, index_count, sizeof *indices);
    sco_model_node *node = stage_add_node(stage, material->name, NULL);
    if (!grid.uvs || !grid.colors || !indices || !node)
        return NULL;
    whiten(&grid);
    weave_indices(columns, rows, indices);

    stage->sheets[prop] = grid;
    stage->materials[prop] = *material;
    stage->primitives[prop] = (sco_model_primitive){
        .material = &stage->materials[prop],
        .vertex_count = vertex_count,
        .positions = (const float *)grid.positions,
        .normals = (const float *)grid.normals,
        .uvs = {(const float *)grid.uvs},
        .colors = (const float *)grid.colors,
        .index_count = index_count,
        .indices = indices,
    };
    stage->meshes[prop] = (sco_model_mesh){
        .name = material->name, .primitives = &stage->primitives[prop], .primitive_count = 1};
    node->mesh = &stage->meshes[prop];
    stage->prop_nodes[prop] = node;
    model->mesh_count = model->material_count = prop + 1;
    model->triangle_count += index_count / 3;
    return &stage->sheets[prop];
}

sco_model_image *stage_add_image(demo_stage *stage, const char *name, uint32_t width,
                                 uint32_t height)
{
    stage->failed |= stage->model.image_count == MAX_IMAGES;
    void *pixels = stage_alloc(stage, (size_t)width * height, 4);
    if (!pixels)
        return NULL;
    sco_model_image *image = &stage->images[stage->model.image_count++];
    *image = (sco_model_image){name, {width, height, SCO_PIXEL_RGBA8, pixels}};
    return image;
}

void stage_add_blocker(demo_stage *stage, blocker sphere)
{
    stage->failed |= stage->blocker_count == MAX_BLOCKERS;
    if (!stage->failed)
        stage->blockers[stage->blocker_count++] = sphere;
}

sco_model_material plain_material(const char *name, vec3s color, float metallic, float roughness)
{
    sco_model_material material = SCO_MODEL_MATERIAL_DEFAULT;
    material.name = name;
    glm_vec3_copy(color.raw, material.base_color);
    material.metallic = metallic;
    material.roughness = roughness;
    return material;
}

void put_texel(const sco_model_image *image, size_t index, vec3s value)
{
    uint8_t *texel = (uint8_t *)image->picture.pixels + 4 * index;
    for (int i = 0; i < 3; i++)
        texel[i] = (uint8_t)lrintf(glm_clamp_zo(value.raw[i]) * 255);
    texel[3] = 255;
}

void put_color(const sco_model_image *image, size_t index, vec3s color)
{
    /* A square root is as near to the sRGB curve as invented colours need, and much quicker. */
    put_texel(image, index, glms_vec3_sqrt(color));
}

void put_normal(const sco_model_image *image, size_t index, float right, float down)
{
    vec3s normal = glms_vec3_normalize(xyz(-right, down, 1));
    put_texel(image, index, step_along(glms_vec3_broadcast(0.5f), normal, 0.5f));
}
