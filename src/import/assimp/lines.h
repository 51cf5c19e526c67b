/* Rewriting text formats line by line, into the one spelling that Assimp reads right. */
#pragma once

#include "base/array.h"
#include "import/assimp/assimp.h"

/* Zeroed with `loader` set is empty. A lack of memory fails the load. */
typedef struct sco_lines {
    sco_loader *loader;
    SCO_ARRAY(char) bytes;
} sco_lines;

void sco_lines_add(sco_lines *lines, const char *text, size_t size);
void sco_lines_add_text(sco_lines *lines, const char *text);
/* Moves the text to scratch memory, terminated. False if the load has failed. */
bool sco_lines_finish(sco_lines *lines, sco_bytes *text);

/* Makes a copy in which each line ends with LF, is not blank, and has no tabs, nor spaces at its
 * ends. `comment`, unless 0, starts a line to drop, and a backslash then joins lines. */
bool sco_tidy_lines(sco_loader *loader, sco_bytes *text, char comment);

/* The rest are for tidy text. */

static inline size_t sco_line_length(const char *line)
{
    return strcspn(line, "\n");
}

static inline const char *sco_next_line(const char *line)
{
    return line + sco_line_length(line) + 1;
}

static inline const char *sco_next_word(const char *word)
{
    word += strcspn(word, " \n");
    return word + strspn(word, " ");
}

/* In any letter case. */
bool sco_is_word(const char *text, const char *word);
/* Like Assimp, this takes a comma for a decimal mark. */
bool sco_read_number(const char *word, double *value);
/* Adds up to `most` words, each after one space, stopping at a comment. Returns their number. */
size_t sco_lines_add_numbers(sco_lines *lines, const char *words, size_t most);

/* Floats are too coarse for a model far from the origin, such as a survey, so its vertices are
 * moved near it, and its root node moves them back. Zeroed is ready. */
typedef struct sco_origin_search {
    size_t count;
    double first[3];
    double reach;
} sco_origin_search;

/* Both are false once they have seen enough. */
bool sco_origin_consider(sco_origin_search *search, const double position[3]);
bool sco_origin_consider_text(sco_origin_search *search, const char *words);
/* Sets Assimp's `origin` if the model is far away. */
void sco_origin_choose(sco_assimp *assimp, const sco_origin_search *search);
/* Adds three coordinates, less the origin, and returns the word after them. */
const char *sco_lines_add_position(sco_lines *lines, const sco_assimp *assimp, const char *words);

/* mtl.c. Adds the materials of the libraries that the rest of a `mtllib` line names. */
void sco_add_material_libraries(sco_lines *materials, const char *names);

/* obj.c, and stl_ply.c. Each replaces the bytes. */
bool sco_mend_obj(sco_assimp *assimp, sco_bytes *bytes);
bool sco_mend_stl(sco_assimp *assimp, sco_bytes *bytes);
bool sco_mend_ply(sco_assimp *assimp, sco_bytes *bytes);
