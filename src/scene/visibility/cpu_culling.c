/* Chooses instances on the CPU, which for a few hundred is quicker than any dispatch. cull.comp
 * makes the same tests. */
#include <stdlib.h>

#include "base/error.h"
#include "scene/matrix.h"
#include "scene/view.h"

enum {
    UNSEEN = SCO_MAX_DETAIL_LEVELS
};

/* The lookout's planes and its clip w, as functions of a point's offset from the eye. */
typedef struct frustum {
    double eye[3];
    double planes[7][4];
    size_t plane_count; /* that cull; the last of the seven is w */
    double detail;      /* a level may stray by w over this */
} frustum;

static frustum find_frustum(const sco_view *view, const sco_lookout *lookout)
{
    /* A pixel more on each side, as lines and points are that wide. */
    double wide = 1 + 2.0 / view->width;
    double tall = 1 + 2.0 / view->height;
    const double weights[7][4] = {{1, 0, 0, wide},  {-1, 0, 0, wide}, {0, 1, 0, tall},
                                  {0, -1, 0, tall}, {0, 0, 1, 0},     {0, 0, -1, 1},
                                  {0, 0, 0, 1}};
    const sco_view_data *data = lookout->data;
    frustum result = {.plane_count = view->desc.culling == SCO_CULLING_OFF ? 0 : 6,
                      .detail = sco_lookout_detail(lookout) * data->eye_scale};
    for (size_t i = 0; i < 3; i++)
        result.eye[i] = (double)data->eye_high[i] + data->eye_low[i];
    for (size_t plane = 0; plane < 7; plane++) {
        for (size_t column = 0; column < 4; column++) {
            for (size_t row = 0; row < 4; row++)
                result.planes[plane][column] += weights[plane][row] *
                                                data->eye_to_clip[column][row] *
                                                (column < 3 ? data->eye_scale : 1);
        }
    }
    return result;
}

/* The plane's value at the box's centre, plus `side` times what the box can add to it. */
static double reach(const double plane[4], const double offset[3], const double half_size[3],
                    double side)
{
    double spread = fabs(plane[0]) * half_size[0] + fabs(plane[1]) * half_size[1] +
                    fabs(plane[2]) * half_size[2];
    return sco_dot(plane, offset) + plane[3] + side * spread;
}

static uint32_t choose_level(const frustum *sight, const sco_instance *instance)
{
    double offset[3];
    for (size_t i = 0; i < 3; i++)
        offset[i] = instance->center[i] - sight->eye[i];
    for (size_t i = 0; i < sight->plane_count; i++) {
        if (reach(sight->planes[i], offset, instance->half_size, 1) < -SCO_CULL_SLACK)
            return UNSEEN;
    }
    const sco_scene_mesh *mesh = instance->batch->mesh;
    uint32_t level = 0;
    if (mesh->level_count > 1 && sight->detail > 0) {
        double allowed = reach(sight->planes[6], offset, instance->half_size, -1) /
                         (sight->detail * instance->scale);
        while (level + 1 < mesh->level_count && mesh->levels[level + 1].error <= allowed)
            level++;
    }
    return level;
}

/* Room for the draws and their instances, or NULL with the error set. */
static sco_instance_data *make_room(sco_view *view, size_t draws, size_t instances,
                                    sco_selection *selection, sco_error *error)
{
    *selection = (sco_selection){
        .draws = sco_arena_alloc(&view->scene->scratch, draws, sizeof(sco_selected_draw))};
    sco_instance_data *data =
        sco_frame_stream(view->frame, instances * sizeof *data, &selection->instances);
    if (selection->draws && data)
        return data;
    sco_fail_memory(error);
    return NULL;
}

/* Turns each count into the place where its instances start, and lists the draws. */
static void list_draws(const sco_view *view, uint32_t (*counts)[SCO_MAX_DETAIL_LEVELS],
                       sco_selection *selection)
{
    const sco_instances *instances = &view->scene->instances;
    uint32_t first = 0;
    for (uint32_t i = 0; i < instances->solid_batches; i++) {
        const sco_batch *batch = instances->order.items[i];
        for (uint32_t level = 0; level < batch->mesh->level_count; level++) {
            uint32_t *count = &counts[sco_batch_number(batch)][level];
            uint32_t end = first + *count;
            uint32_t step = view->desc.without & SCO_WITHOUT_INSTANCING ? 1 : *count;
            for (*count = first; first < end; first += step)
                selection->draws[selection->count++] =
                    (sco_selected_draw){batch, level, first, step};
        }
    }
}

bool sco_select_on_cpu(sco_view *view, const sco_lookout *lookout, sco_selection *selection,
                       sco_error *error)
{
    sco_scene *scene = view->scene;
    const sco_instances *instances = &scene->instances;
    uint8_t *levels = sco_arena_alloc(&scene->scratch, instances->all.count, 1);
    uint32_t(*counts)[SCO_MAX_DETAIL_LEVELS] =
        sco_arena_alloc(&scene->scratch, instances->batches.used, sizeof *counts);
    if (!levels || !counts)
        return sco_fail_memory(error);

    frustum sight = find_frustum(view, lookout);
    size_t seen = 0;
    size_t draws = 0;
    for (size_t i = 0; i < instances->all.count; i++) {
        const sco_instance *instance = &instances->all.items[i];
        bool is_left_out = (instance->batch->features & SCO_IS_SEE_THROUGH) ||
                           (lookout->left_out && lookout->left_out[i]);
        levels[i] = is_left_out ? UNSEEN : (uint8_t)choose_level(&sight, instance);
        if (levels[i] == UNSEEN)
            continue;
        seen++;
        draws += counts[sco_batch_number(instance->batch)][levels[i]]++ == 0;
    }
    sco_instance_data *data = make_room(
        view, view->desc.without & SCO_WITHOUT_INSTANCING ? seen : draws, seen, selection, error);
    if (!data)
        return false;
    list_draws(view, counts, selection);
    for (size_t i = 0; i < instances->all.count; i++) {
        if (levels[i] != UNSEEN)
            data[counts[sco_batch_number(instances->all.items[i].batch)][levels[i]]++] =
                instances->data.items[i];
    }
    return true;
}

typedef struct ordered_instance {
    double distance;
    uint64_t serial;
    uint32_t index;
    uint32_t level;
} ordered_instance;

static int farthest_first(const void *first, const void *second)
{
    const ordered_instance *a = first;
    const ordered_instance *b = second;
    if (a->distance != b->distance)
        return a->distance > b->distance ? -1 : 1;
    return a->serial < b->serial ? -1 : 1;
}

bool sco_select_in_order(sco_view *view, sco_selection *selection, sco_error *error)
{
    const sco_instances *instances = &view->scene->instances;
    bool takes_all = view->desc.no_depth_test;
    size_t candidates = takes_all ? instances->all.count : instances->blended.count;
    ordered_instance *order = sco_arena_alloc(&view->scene->scratch, candidates, sizeof *order);
    if (!order)
        return sco_fail_memory(error);
    frustum sight = find_frustum(view, &view->lookout);
    size_t seen = 0;
    for (uint32_t i = 0; i < candidates; i++) {
        uint32_t index = takes_all ? i : instances->blended.items[i];
        const sco_instance *instance = &instances->all.items[index];
        uint32_t level = choose_level(&sight, instance);
        if (level != UNSEEN)
            order[seen++] =
                (ordered_instance){takes_all ? 0 : sco_dot(instance->center, view->forward),
                                   instance->node->serial, index, level};
    }
    qsort(order, seen, sizeof *order, farthest_first);

    sco_instance_data *data = make_room(view, seen, seen, selection, error);
    for (uint32_t i = 0; data && i < seen; i++) {
        const sco_batch *batch = instances->all.items[order[i].index].batch;
        data[i] = instances->data.items[order[i].index];
        /* Neighbours of one batch share a draw, unless each has its far side drawn first. */
        sco_selected_draw *last = &selection->draws[selection->count - (i > 0)];
        if (i > 0 && last->batch == batch && last->level == order[i].level &&
            !batch->material->double_sided && !(view->desc.without & SCO_WITHOUT_INSTANCING))
            last->count++;
        else
            selection->draws[selection->count++] = (sco_selected_draw){batch, order[i].level, i, 1};
    }
    return data != NULL;
}

float sco_lookout_detail(const sco_lookout *lookout)
{
    const vec4 *columns = lookout->data->eye_to_clip;
    return lookout->detail * hypotf(hypotf(columns[0][1], columns[1][1]), columns[2][1]);
}

bool sco_select_solids(sco_view *view, const sco_lookout *lookout, sco_selection *selection,
                       sco_error *error)
{
    if (sco_culls_on_gpu(view))
        return sco_select_on_gpu(view, lookout, SCO_CULL_FRUSTUM, (sco_image){0}, selection, error);
    return sco_select_on_cpu(view, lookout, selection, error);
}
