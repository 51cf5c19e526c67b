/* The first pass: counting, and all statements that are neither vertices nor faces. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "import/obj/obj.h"

/* Goes to the end of the line. A word with a control character, which is an error in the later
 * passes, may count as several. */
static size_t count_words(sco_scanner *scanner)
{
    const char *start = scanner->word + scanner->length;
    const char *end = start + strcspn(start, "\n\r\\#");
    size_t count = 0;
    if (end > scanner->end || !sco_is_line_end(*end)) {
        while (sco_scan_word(scanner))
            count++;
        return count;
    }
    for (const uint8_t *at = (const uint8_t *)start; at < (const uint8_t *)end; at++)
        count += (at[0] <= ' ') & (at[1] > ' ');
    scanner->word = end;
    scanner->length = 0;
    return count;
}

static sco_obj_run *last_run(sco_obj_chunk *chunk)
{
    return &chunk->runs.items[chunk->runs.count - 1];
}

/* The run that a change of name or material applies to. */
static sco_obj_run *next_run(sco_obj_chunk *chunk)
{
    if (sco_tally_sum(&last_run(chunk)->indices) &&
        !sco_array_push(chunk->scanner.loader->host, &chunk->runs,
                        (sco_obj_run){.start = chunk->scanner.word}))
        chunk->lacks_memory = true;
    return last_run(chunk);
}

static void count_corners(sco_obj_chunk *chunk, sco_obj_statement statement)
{
    size_t count = count_words(&chunk->scanner);
    sco_model_topology topology = sco_obj_topology(statement, count);
    last_run(chunk)->indices.of[topology] += sco_obj_index_count(topology, count);
    /* At least 1, so that the faces' pass comes to judge the statement. */
    chunk->most_corners = SCO_MAX(chunk->most_corners, SCO_MAX(count, 1));
}

/* Returns the text after the keyword. The scanner stays, so that all passes see the same lines. */
static const char *check_name(sco_scanner *scanner)
{
    sco_scanner name = *scanner;
    if (sco_scan_rest(&name) && sco_scan_has_control(&name))
        sco_scan_fail(&name, "has a control character");
    else if (!name.length && sco_scan_is_at_cut(&name))
        sco_scan_fail(&name, "has no name");
    scanner->failure = name.failure;
    return scanner->word + scanner->length;
}

static bool starts_a_statement(const sco_scanner *scanner)
{
    return scanner->length < 6 && (strncasecmp(scanner->word, "usemtl", scanner->length) == 0 ||
                                   strncasecmp(scanner->word, "mtllib", scanner->length) == 0);
}

/* Leaving out a vertex would give every later one the wrong number. */
static bool is_spoiled_vertex(const sco_scanner *scanner)
{
    sco_scanner ahead = *scanner;
    if (sco_scan_is(scanner, "curv") || !sco_scan_word(&ahead) || !sco_scan_is_number(&ahead))
        return false;
    const char *end = scanner->word + scanner->length;
    const char *mark = memrchr(scanner->word, 'v', scanner->length);
    if (!mark)
        return false;
    mark += 1 + (mark[1] == 't' || mark[1] == 'n');
    return mark == end || !isalpha((uint8_t)*mark);
}

static void survey_other(sco_obj_chunk *chunk)
{
    sco_scanner *scanner = &chunk->scanner;
    chunk->has_names |= sco_scan_is(scanner, "g o usemtl mtllib");
    if (sco_scan_is(scanner, "g o")) {
        sco_obj_run *run = next_run(chunk);
        run->name = scanner->word + scanner->length;
        run->starts_object |= sco_scan_is(scanner, "o");
    } else if (sco_scan_is(scanner, "usemtl")) {
        sco_obj_run *run = next_run(chunk);
        run->material = check_name(scanner);
    } else if (sco_scan_is(scanner, "mtllib")) {
        const char *names = check_name(scanner);
        chunk->lacks_memory |= !sco_array_push(scanner->loader->host, &chunk->libraries, names);
    } else if (sco_scan_has_control(scanner)) {
        sco_scan_fail(scanner, "has a control character");
    } else if (is_spoiled_vertex(scanner) ||
               (starts_a_statement(scanner) && sco_scan_is_at_cut(scanner))) {
        sco_scan_fail(scanner, "is not a statement");
    } else if (!sco_scan_is(scanner, "s mg vp usemap maplib lod bevel c_interp d_interp "
                                     "shadow_obj trace_obj")) {
        sco_scan_doubt(scanner, "is not a statement that can be read, and is left out");
    }
}

void sco_obj_survey(void *user, size_t index)
{
    const sco_obj *obj = user;
    /* A copy, as neighbours in the array would share cache lines between threads. */
    sco_obj_chunk chunk = obj->chunks[index];
    chunk.lacks_memory = !sco_array_push(obj->loader->host, &chunk.runs, (sco_obj_run){0});
    while (!chunk.lacks_memory && sco_scan_line(&chunk.scanner)) {
        sco_obj_statement statement = sco_obj_statement_of(&chunk.scanner);
        if (statement == SCO_OBJ_OTHER)
            survey_other(&chunk);
        else if (statement >= SCO_OBJ_FACE)
            count_corners(&chunk, statement);
        else
            chunk.counts[statement]++;
        if (statement == SCO_OBJ_POSITION && !chunk.has_colors)
            chunk.has_colors = count_words(&chunk.scanner) >= 6;
    }
    obj->chunks[index] = chunk;
}
