/* The third pass: f, l and p. */
#include "import/obj/obj.h"
#include "import/text/numbers.h"

typedef struct face_reader {
    const sco_obj *obj;
    sco_scanner scanner;
    size_t seen[SCO_OBJ_LISTS]; /* before this line, which negative indices count back from */
    size_t room;                /* for corners, in each of the cutter's lists */
    sco_face_cutter cutter;
} face_reader;

/* As written: v, v/vt, v//vn or v/vt/vn. */
typedef struct corner {
    int64_t indices[SCO_OBJ_LISTS];
    unsigned form; /* a bit for each that it has */
} corner;

/* Returns where it ends, or NULL. */
static const char *parse_corner(const char *at, corner *read)
{
    *read = (corner){.form = 1};
    at = sco_parse_integer(at, &read->indices[0]);
    for (int list = 1; at && *at == '/' && list < SCO_OBJ_LISTS; list++) {
        const char *end = sco_parse_integer(++at, &read->indices[list]);
        read->form |= (unsigned)(end != NULL) << list;
        at = SCO_OR(end, at);
    }
    return at;
}

/* False at the end of the line, and on failure. */
static bool scan_corner(sco_scanner *scanner, corner *read)
{
    const char *at = scanner->word + scanner->length;
    const char *end = *at == ' ' && at < scanner->end ? parse_corner(at + 1, read) : NULL;
    if (end && sco_is_space(*end)) {
        scanner->word = at + 1;
        scanner->length = (size_t)(end - scanner->word);
        return true;
    }
    return sco_scan_word(scanner) &&
           (parse_corner(scanner->word, read) == scanner->word + scanner->length ||
            sco_scan_fail(scanner, "is not an index"));
}

static uint32_t resolve(const face_reader *reader, int list, int64_t index)
{
    index += index < 0 ? (int64_t)reader->seen[list] : -1;
    return (uint64_t)index < reader->obj->counts[list] ? (uint32_t)index : SCO_NO_CHOICE;
}

static bool store_corner(face_reader *reader, corner *read, size_t place)
{
    const sco_obj *obj = reader->obj;
    uint32_t *corners = reader->cutter.corners + place;
    *corners = resolve(reader, SCO_OBJ_POSITION, read->indices[SCO_OBJ_POSITION]);
    if (*corners == SCO_NO_CHOICE)
        return sco_scan_fail(&reader->scanner, "names a vertex that the file does not have");
    /* Some programs write v/vn where there are no texture coordinates. */
    if (!obj->counts[SCO_OBJ_UV] && !read->indices[SCO_OBJ_NORMAL])
        read->indices[SCO_OBJ_NORMAL] = read->indices[SCO_OBJ_UV];
    for (int list = SCO_OBJ_UV; list < SCO_OBJ_LISTS; list++) {
        if (!obj->counts[list])
            continue;
        corners[list * reader->room] = resolve(reader, list, read->indices[list]);
        if (corners[list * reader->room] == SCO_NO_CHOICE && read->indices[list])
            sco_scan_doubt(&reader->scanner, "names a normal or texture coordinates that the file "
                                             "does not have");
    }
    return true;
}

/* Returns their number, or 0 on failure. Some programs write faces of two corners, or mix forms,
 * so those show a cut only at the very end. */
static size_t read_corners(face_reader *reader, size_t least)
{
    sco_scanner *scanner = &reader->scanner;
    unsigned first = 0;
    unsigned last = 0;
    size_t count = 0;
    for (corner read; scan_corner(scanner, &read); count++) {
        if (!store_corner(reader, &read, count))
            return 0;
        last = read.form;
        first = SCO_OR(first, last);
    }
    if ((count < least || last != first) && sco_scan_is_at_cut(scanner))
        sco_scan_fail(scanner, "has too few indices");
    if (count < least)
        sco_scan_doubt(scanner, "has too few corners");
    return scanner->failure.what ? 0 : count;
}

static void read_statement(face_reader *reader, sco_obj_statement statement, sco_tally *next)
{
    const sco_obj *obj = reader->obj;
    size_t corner_count =
        read_corners(reader, statement == SCO_OBJ_FACE ? 3 : 1 + (statement == SCO_OBJ_LINE));
    sco_model_topology topology = sco_obj_topology(statement, corner_count);
    size_t count = sco_obj_index_count(topology, corner_count);
    uint32_t *order = reader->cutter.order;
    if (topology == SCO_MODEL_TRIANGLES)
        sco_cut_face(&reader->cutter, obj->values[SCO_CORNER_POSITIONS], corner_count);
    for (size_t i = 0; topology != SCO_MODEL_TRIANGLES && i < count; i++)
        order[i] = (uint32_t)(topology == SCO_MODEL_LINES ? (i + 1) / 2 : i);

    for (int list = 0; list < SCO_OBJ_LISTS; list++) {
        const uint32_t *corners = reader->cutter.corners + list * reader->room;
        for (size_t i = 0; obj->choices[list] && i < count; i++)
            obj->choices[list][next->of[topology] + i] = corners[order[i]];
    }
    next->of[topology] += count;
}

void sco_obj_read_faces(void *user, size_t index)
{
    const sco_obj *obj = user;
    sco_obj_chunk *chunk = &obj->chunks[index];
    face_reader reader = {
        .obj = obj,
        .scanner = sco_scan_piece(&obj->scanner, chunk->scanner.start, chunk->scanner.end),
        .seen = {chunk->firsts[0], chunk->firsts[1], chunk->firsts[2]},
        .room = chunk->most_corners,
    };
    chunk->scanner = reader.scanner;
    if (!reader.room)
        return;
    if (!sco_face_cutter_init(&reader.cutter, obj->loader->host, reader.room, SCO_OBJ_LISTS)) {
        chunk->lacks_memory = true;
        return;
    }
    sco_obj_run *run = chunk->runs.items;
    const sco_obj_run *last = run + chunk->runs.count - 1;
    while (sco_scan_line(&reader.scanner)) {
        if (run < last && reader.scanner.word == run[1].start)
            run++;
        sco_obj_statement statement = sco_obj_statement_of(&reader.scanner);
        if (statement < SCO_OBJ_FACE)
            reader.seen[statement]++;
        else if (statement != SCO_OBJ_OTHER)
            read_statement(&reader, statement, &run->indices);
    }
    chunk->scanner = reader.scanner;
    chunk->has_intricate_face = reader.cutter.has_given_up;
    sco_face_cutter_finish(&reader.cutter, obj->loader->host);
    sco_obj_discard_chunk(obj, index);
}
