/* Walking through a text file as it was written, word by word, to tell on which line it is wrong.
 * Faults are only noted until sco_scan_end, so copies of a scanner may run on other threads. */
#pragma once

#include "import/loader.h"

typedef struct sco_scan_fault {
    const char *what; /* NULL: there is none */
    const char *word;
    size_t length;
} sco_scan_fault;

/* Text that has been read and thrown away. Zeroed is none. */
typedef struct sco_scan_gap {
    const char *start;
    const char *end;
    size_t line_ends;
} sco_scan_gap;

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

    sco_scan_fault failure;
    sco_scan_fault first_doubt;
    size_t doubts;

    const sco_scan_gap *gaps; /* in order, for numbering the lines after them */
    size_t gap_count;
} sco_scanner;

/* A zero byte follows `text`. */
sco_scanner sco_scan_begin(sco_loader *loader, sco_bytes text);
/* Reports the failure, or else one warning that sums up the doubts. False if the load has failed.
 */
bool sco_scan_end(sco_scanner *scanner);

/* A scanner for the lines from `start` to `end`, and the way to hand its faults to the whole. */
sco_scanner sco_scan_piece(const sco_scanner *whole, const char *start, const char *end);
void sco_scan_join(sco_scanner *whole, const sco_scanner *piece);
/* Gives back the memory of a piece that will not be read again and has had no faults. */
sco_scan_gap sco_scan_discard(const sco_scanner *piece);
/* Where the first line after `at` starts that is not joined to the one before. */
const char *sco_scan_find_line(const sco_scanner *scanner, const char *at);

/* Goes to the first word of the next line that has one. False at the end, or after a failure. */
bool sco_scan_line(sco_scanner *scanner);
/* Goes to the line's next word, and is false if there is none. */
bool sco_scan_word(sco_scanner *scanner);
/* Takes all the rest of the line as the next word: names may have spaces, and a #. */
bool sco_scan_rest(sco_scanner *scanner);
/* The word as UTF-8 in scratch memory, with plain spaces for blanks. Fails the load if NULL. */
char *sco_scan_copy(const sco_scanner *scanner);

/* Whether the word is one of these, which spaces part, in any letter case. */
bool sco_scan_is(const sco_scanner *scanner, const char *words);
bool sco_scan_is_integer(const sco_scanner *scanner);
bool sco_scan_is_number(const sco_scanner *scanner);
bool sco_scan_has_control(const sco_scanner *scanner);
/* Whether the word is on a last line that has no line end, as in a file that is cut off. */
bool sco_scan_is_at_cut(const sco_scanner *scanner);

/* Each goes to the line's next word, and is false if there is none or it is something else. */
bool sco_scan_number(sco_scanner *scanner, double *value);
bool sco_scan_integer(sco_scanner *scanner, int64_t *value);

/* Each notes the line, the word unless it is empty, and `fault`, which is a static string. Failing
 * returns false. */
void sco_scan_doubt(sco_scanner *scanner, const char *fault);

static inline bool sco_scan_fail(sco_scanner *scanner, const char *fault)
{
    if (scanner->library)
        sco_scan_doubt(scanner, fault);
    else if (!scanner->failure.what)
        scanner->failure = (sco_scan_fault){fault, scanner->word, scanner->length};
    return false;
}

/* After sco_scan_number has failed. */
static inline bool sco_scan_fail_number(sco_scanner *scanner)
{
    return sco_scan_fail(scanner, scanner->length ? "is not a number" : "has too few numbers");
}

static inline bool sco_is_line_end(char character)
{
    return character == '\n' || character == '\r';
}

static inline bool sco_is_space(char character)
{
    return character == ' ' || (character >= '\t' && character <= '\r');
}
