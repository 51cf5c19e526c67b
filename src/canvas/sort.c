/* A software device runs every branch of a shader, so a batch of mixed items pays for all their
 * features at each pixel. This cuts such a batch into runs of one kind. The kinds take turns, and
 * each item gets the first turn of its kind that is not before that of any item under it. */
#include <string.h>

#include "base/util.h"
#include "canvas/canvas.h"

enum {
    KINDS = SCO_ITEM_FEATURES + 1,
    MOST_TURNS = 128 * KINDS, /* a deeper pile is left as it is */
    GRID = 256,               /* cells along each side of the target */
};

/* In pixels. Less would not repay the compiling of a shader for each kind. */
static const float least_area = 1 << 20;

typedef struct sorter {
    uint16_t latest[GRID][GRID]; /* the last turn that touches each cell */
    uint32_t counts[MOST_TURNS];
    uint32_t places[MOST_TURNS];
    struct placed_item {
        sco_canvas_item item;
        uint32_t turn;
    } items[];
} sorter;

/* Holds all the pixels that item.vert's quad does. */
static sco_bounds reach_of(const sco_canvas_item *item)
{
    sco_affine frame = {{item->axes[0], item->axes[1]},
                        {item->axes[2], item->axes[3]},
                        {item->origin[0], item->origin[1]}};
    sco_affine inverse = sco_affine_invert(&frame);
    float x = fabsf(inverse.x.x) + fabsf(inverse.y.x);
    float y = fabsf(inverse.x.y) + fabsf(inverse.y.y);
    return sco_affine_bounds(&frame, (sco_bounds){item->box[0] - x, item->box[1] - y,
                                                  item->box[2] + x, item->box[3] + y});
}

static size_t cell_at(float pixel, float side)
{
    float cell = pixel * GRID / side;
    return cell > 0 ? (size_t)SCO_MIN(cell, GRID - 1.0f) : 0;
}

static uint32_t take_turn(sorter *sort, const sco_canvas_item *item, sco_point size)
{
    sco_bounds reach = reach_of(item);
    size_t left = cell_at(reach.left, size.x);
    size_t right = cell_at(reach.right, size.x);
    size_t top = cell_at(reach.top, size.y);
    size_t bottom = cell_at(reach.bottom, size.y);
    uint32_t turn = 0;
    for (size_t y = top; y <= bottom; y++) {
        for (size_t x = left; x <= right; x++)
            turn = SCO_MAX(turn, (uint32_t)sort->latest[y][x]);
    }
    turn += ((item->rest[2] & SCO_ITEM_FEATURES) - turn) % KINDS;
    for (size_t y = top; y <= bottom; y++) {
        for (size_t x = left; x <= right; x++)
            sort->latest[y][x] = (uint16_t)turn;
    }
    return turn;
}

/* Returns the number of turns that have items, or 0 if the pile is too deep. */
static size_t give_turns(sorter *sort, const sco_canvas_item *items, size_t count, sco_point size)
{
    memset(sort, 0, sizeof *sort);
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t turn = take_turn(sort, &items[i], size);
        if (turn >= MOST_TURNS)
            return 0;
        sort->items[i] = (struct placed_item){items[i], turn};
        used += !sort->counts[turn]++;
    }
    return used;
}

/* Puts the items of `whole` in their new order, and writes a batch for each turn. */
static void deal(sco_canvas *canvas, sorter *sort, sco_canvas_batch whole, sco_canvas_batch *runs)
{
    uint32_t place = whole.first;
    for (uint32_t turn = 0; turn < MOST_TURNS; turn++) {
        if (!sort->counts[turn])
            continue;
        *runs = (sco_canvas_batch){
            .first = place, .count = sort->counts[turn], .features = turn % KINDS};
        if (runs->features & SCO_ITEM_IMAGE)
            runs->source = whole.source;
        runs++;
        sort->places[turn] = place;
        place += sort->counts[turn];
    }
    for (uint32_t i = 0; i < whole.count; i++)
        canvas->items.items[sort->places[sort->items[i].turn]++] = sort->items[i].item;
}

static bool sort_batch(sco_canvas *canvas, size_t index, sco_point size)
{
    sco_canvas_batch whole = canvas->batches.items[index];
    if (!sco_array_reserve(canvas->host, &canvas->scratch,
                           sizeof(sorter) + whole.count * sizeof(struct placed_item)))
        return false;
    sorter *sort = (sorter *)canvas->scratch.items;
    size_t runs = give_turns(sort, &canvas->items.items[whole.first], whole.count, size);
    if (!runs)
        return true;
    size_t later = canvas->batches.count - index - 1;
    if (!sco_array_resize(canvas->host, &canvas->batches, index + runs + later))
        return false;
    sco_canvas_batch *first = &canvas->batches.items[index];
    memmove(first + runs, first + 1, later * sizeof *first);
    deal(canvas, sort, whole, first);
    return true;
}

bool sco_canvas_sort(sco_canvas *canvas, sco_point size)
{
    if (sco_gpu_info(canvas->gpu)->type != SCO_DEVICE_SOFTWARE)
        return true;
    for (size_t i = canvas->batches.count; i-- > 0;) {
        if (canvas->batches.items[i].mixed_area >= least_area && !sort_batch(canvas, i, size))
            return false;
    }
    return true;
}
