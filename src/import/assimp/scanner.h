/* Walking through a text file as it was written, word by word, to tell on which line it is wrong.
 */
#pragma once

#include "import/assimp/assimp.h"

typedef struct sco_scanner {
    sco_loader *loader;
    const char *start;
    const char *end;        /* before the blanks and the padding that end the file */
    bool ends_mid_line;     /* the last line has no line end */
    bool is_wavefront;      /* # starts a comment, and a backslash joins lines */
    const char *library;    /* if set, this file can be done without, so failures only warn */
    const char *separators; /* that part words, besides blanks. Not for Wavefront's formats */

    const char *word; /* not terminated. Empty at the end of a line */
    size_t length;

    size_t doubts;
    char first_doubt[256];
} sco_scanner;

sco_scanner sco_scan_begin(sco_loader *loader, sco_bytes text);
/* Gives the one warning that sums up the doubts. False if the load has failed. */
bool sco_scan_end(sco_scanner *scanner);

/* Goes to the first word of the next line that has one. False at the end, or after a failure. */
bool sco_scan_line(sco_scanner *scanner);
/* Goes to the line's next word, and is false if there is none. */
bool sco_scan_word(sco_scanner *scanner);

/* Whether the word is one of these, which spaces part, in any letter case. */
bool sco_scan_is(const sco_scanner *scanner, const char *words);
bool sco_scan_is_integer(const sco_scanner *scanner);
bool sco_scan_is_number(const sco_scanner *scanner);
bool sco_scan_has_control(const sco_scanner *scanner);
/* Whether the word is on a last line that has no line end, as in a file that is cut off. */
bool sco_scan_is_at_cut(const sco_scanner *scanner);

/* Each reports the line, the word unless it is empty, and then `fault`. Failing returns false. */
bool sco_scan_fail(sco_scanner *scanner, const char *fault);
void sco_scan_doubt(sco_scanner *scanner, const char *fault);

/* Assimp skips junk, or reads it as 0, without a word. These find it first. */

/* junk_obj.c */
bool sco_check_obj_text(sco_loader *loader, sco_bytes text);
bool sco_check_mtl_text(sco_loader *loader, sco_bytes text, const char *library);
/* junk_stl_ply.c. Binary data passes. */
bool sco_check_stl_text(sco_loader *loader, sco_bytes text);
bool sco_check_ply_text(sco_loader *loader, sco_bytes text);
/* junk_fbx_collada.c */
bool sco_check_fbx_text(sco_loader *loader, sco_bytes text);
bool sco_check_collada_text(sco_loader *loader, sco_bytes text);
