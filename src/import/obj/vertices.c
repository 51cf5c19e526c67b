/* The second pass: v, vt and vn. */
#include "import/faces/origin.h"
#include "import/faces/parts.h"
#include "import/obj/obj.h"

enum {
    MOST_NUMBERS = 6 /* a position and a colour. Weights and alpha are of no use */
};

/* Returns how many there are, or 0 on failure. */
static size_t read_numbers(sco_scanner *scanner, size_t least, double numbers[MOST_NUMBERS])
{
    size_t count = 0;
    for (double value; !sco_is_line_end(scanner->word[scanner->length]); count++) {
        if (!sco_scan_number(scanner, &value)) {
            if (scanner->length)
                return sco_scan_fail_number(scanner);
            break;
        }
        if (count < MOST_NUMBERS)
            numbers[count] = value;
    }
    if (count >= least)
        return count;
    sco_scan_word(scanner);
    return sco_scan_fail_number(scanner);
}

void sco_obj_find_origin(sco_obj *obj)
{
    sco_origin_search search = {0};
    bool wants_more = true;
    for (size_t i = 0; wants_more && i < obj->chunk_count; i++) {
        const sco_obj_chunk *chunk = &obj->chunks[i];
        sco_scanner scanner =
            sco_scan_piece(&obj->scanner, chunk->scanner.start, chunk->scanner.end);
        while (wants_more && chunk->counts[SCO_OBJ_POSITION] && sco_scan_line(&scanner)) {
            double numbers[MOST_NUMBERS] = {0};
            if (sco_obj_statement_of(&scanner) == SCO_OBJ_POSITION)
                wants_more =
                    read_numbers(&scanner, 3, numbers) && sco_origin_consider(&search, numbers);
        }
    }
    sco_origin_choose(&search, obj->origin);
}

static void read_vertex(const sco_obj *obj, sco_scanner *scanner, sco_obj_statement list,
                        size_t index)
{
    double numbers[MOST_NUMBERS] = {0};
    size_t count = read_numbers(scanner, list == SCO_OBJ_UV ? 1 : 3, numbers);
    if (list == SCO_OBJ_UV) {
        sco_convert_uv(numbers[0], numbers[1], obj->values[list] + 2 * index);
        return;
    }
    bool is_position = list == SCO_OBJ_POSITION;
    for (size_t i = 0; i < 3; i++)
        obj->values[list][3 * index + i] = (float)(numbers[i] - (is_position ? obj->origin[i] : 0));
    float *colors = obj->values[SCO_CORNER_COLORS];
    for (size_t i = 0; is_position && colors && i < 4; i++)
        colors[4 * index + i] = count >= 6 && i < 3 ? (float)numbers[3 + i] : NAN;
}

void sco_obj_read_vertices(void *user, size_t index)
{
    const sco_obj *obj = user;
    sco_obj_chunk *chunk = &obj->chunks[index];
    sco_scanner scanner = sco_scan_piece(&obj->scanner, chunk->scanner.start, chunk->scanner.end);
    size_t next[SCO_OBJ_LISTS];
    size_t left = 0;
    for (int list = 0; list < SCO_OBJ_LISTS; list++) {
        next[list] = chunk->firsts[list];
        left += chunk->counts[list];
    }
    while (left && sco_scan_line(&scanner)) {
        sco_obj_statement list = sco_obj_statement_of(&scanner);
        if (list < SCO_OBJ_FACE && next[list] < obj->counts[list]) {
            read_vertex(obj, &scanner, list, next[list]++);
            left--;
        }
    }
    chunk->scanner = scanner;
    if (!chunk->most_corners && !chunk->has_names)
        sco_obj_discard_chunk(obj, index);
}
