#include "import/text/scanner.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "import/encoding.h"
#include "import/text/numbers.h"

sco_scanner sco_scan_begin(sco_loader *loader, sco_bytes text)
{
    const char *start = text.data;
    sco_scanner scanner = {loader, start, start + text.size, .ends_mid_line = true};
    /* Zeros and Ctrl-Z pad the ends of some files. */
    for (; scanner.end > start; scanner.end--) {
        char last = scanner.end[-1];
        if (!sco_is_space(last) && last != '\0' && last != '\x1a')
            break;
        scanner.ends_mid_line &= !sco_is_line_end(last);
    }
    return scanner;
}

sco_scanner sco_scan_piece(const sco_scanner *whole, const char *start, const char *end)
{
    return (sco_scanner){whole->loader, start, end,
                         .ends_mid_line = whole->ends_mid_line && end == whole->end,
                         .is_wavefront = whole->is_wavefront};
}

void sco_scan_join(sco_scanner *whole, const sco_scanner *piece)
{
    if (!whole->failure.what)
        whole->failure = piece->failure;
    if (piece->doubts && (!whole->doubts || piece->first_doubt.word < whole->first_doubt.word))
        whole->first_doubt = piece->first_doubt;
    whole->doubts += piece->doubts;
}

static const char *find_line_end(const sco_scanner *scanner, const char *at)
{
    while (at < scanner->end && !sco_is_line_end(*at))
        at++;
    return at;
}

const char *sco_scan_find_line(const sco_scanner *scanner, const char *at)
{
    while ((at = find_line_end(scanner, at)) < scanner->end) {
        const char *last = at;
        while (last > scanner->start && sco_is_space(*last))
            last--;
        while (at < scanner->end && sco_is_space(*at))
            at++;
        if (*last != '\\')
            break;
    }
    return at;
}

/* Returns where the next line's text starts if a backslash at `at` joins it on, or else NULL. */
static const char *follow_join(const sco_scanner *scanner, const char *at)
{
    if (*at != '\\' || !scanner->is_wavefront)
        return NULL;
    bool is_last = false;
    for (at++; at < scanner->end && sco_is_space(*at); at++)
        is_last |= sco_is_line_end(*at);
    return is_last ? at : NULL;
}

static inline bool parts_words(const sco_scanner *scanner, const char *at)
{
    if (sco_is_space(*at))
        return true;
    if (scanner->is_wavefront)
        return *at == '#' || (*at == '\\' && follow_join(scanner, at));
    return scanner->separators && *at && strchr(scanner->separators, *at);
}

static bool find_word(sco_scanner *scanner, const char *at)
{
    while (at < scanner->end && !sco_is_line_end(*at) && parts_words(scanner, at)) {
        const char *joined = follow_join(scanner, at);
        at = *at == '#' ? find_line_end(scanner, at) : SCO_OR(joined, at + 1);
    }
    scanner->word = at;
    while (at < scanner->end && !parts_words(scanner, at))
        at++;
    scanner->length = (size_t)(at - scanner->word);
    return scanner->length > 0;
}

bool sco_scan_word(sco_scanner *scanner)
{
    return find_word(scanner, scanner->word + scanner->length);
}

bool sco_scan_line(sco_scanner *scanner)
{
    if (scanner->failure.what)
        return false;
    if (!scanner->word && find_word(scanner, scanner->start))
        return true;
    /* Most lines have nothing that could move their end. */
    const char *at = scanner->word + scanner->length;
    if (at < scanner->end && !sco_is_line_end(*at))
        at += strcspn(at, "\n\r\\#");
    scanner->word = SCO_MIN(at, scanner->end);
    scanner->length = 0;
    while (!sco_is_line_end(*scanner->word) && sco_scan_word(scanner))
        continue;
    while (scanner->word < scanner->end) {
        if (find_word(scanner, scanner->word + 1))
            return true;
    }
    return false;
}

bool sco_scan_rest(sco_scanner *scanner)
{
    const char *at = scanner->word + scanner->length;
    scanner->word = at;
    scanner->length = 0;
    while (at < scanner->end && !sco_is_line_end(*at)) {
        const char *joined = follow_join(scanner, at);
        if (!joined && !sco_is_space(*at)) {
            scanner->word = scanner->length ? scanner->word : at;
            scanner->length = (size_t)(at + 1 - scanner->word);
        }
        at = SCO_OR(joined, at + 1);
    }
    return scanner->length > 0;
}

char *sco_scan_copy(const sco_scanner *scanner)
{
    char *copy = sco_loader_scratch(scanner->loader, scanner->length + 1, 1);
    if (!copy)
        return NULL;
    sco_bytes text = {copy, 0};
    for (const char *at = scanner->word; at < scanner->word + scanner->length;) {
        const char *joined = follow_join(scanner, at);
        copy[text.size++] = (char)(joined || (uint8_t)*at < ' ' ? ' ' : *at);
        at = SCO_OR(joined, at + 1);
    }
    return sco_decode_legacy(scanner->loader, &text) ? (char *)text.data : NULL;
}

bool sco_scan_is(const sco_scanner *scanner, const char *words)
{
    while (*words) {
        size_t length = 0;
        while (words[length] > ' ')
            length++;
        if (length == scanner->length && strncasecmp(words, scanner->word, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

bool sco_scan_is_integer(const sco_scanner *scanner)
{
    int64_t value;
    return sco_parse_integer(scanner->word, &value) == scanner->word + scanner->length;
}

bool sco_scan_is_number(const sco_scanner *scanner)
{
    /* A comma that parts words may pass for a decimal mark, and take the parser further. */
    double value;
    const char *end = scanner->length ? sco_parse_number(scanner->word, &value) : NULL;
    return end && end >= scanner->word + scanner->length;
}

/* Where the next word starts if one space comes first. Big files spend their time on that case. */
static const char *guess_word(const sco_scanner *scanner)
{
    const char *at = scanner->word + scanner->length;
    return at + (*at == ' ');
}

/* Makes the text from `start` the word, if `end` is where a word may end. */
static bool take_word(sco_scanner *scanner, const char *start, const char *end)
{
    if (!end || end > scanner->end || (end < scanner->end && !parts_words(scanner, end)))
        return false;
    scanner->word = start;
    scanner->length = (size_t)(end - start);
    return true;
}

bool sco_scan_number(sco_scanner *scanner, double *value)
{
    const char *at = guess_word(scanner);
    return take_word(scanner, at, sco_parse_number(at, value)) ||
           (sco_scan_word(scanner) &&
            take_word(scanner, scanner->word, sco_parse_number(scanner->word, value)));
}

bool sco_scan_integer(sco_scanner *scanner, int64_t *value)
{
    const char *at = guess_word(scanner);
    return take_word(scanner, at, sco_parse_integer(at, value)) ||
           (sco_scan_word(scanner) &&
            take_word(scanner, scanner->word, sco_parse_integer(scanner->word, value)));
}

bool sco_scan_has_control(const sco_scanner *scanner)
{
    for (size_t i = 0; i < scanner->length; i++) {
        char character = scanner->word[i];
        if (((uint8_t)character < ' ' && !sco_is_space(character)) || character == '\x7f')
            return true;
    }
    return false;
}

bool sco_scan_is_at_cut(const sco_scanner *scanner)
{
    return scanner->ends_mid_line && find_line_end(scanner, scanner->word) == scanner->end;
}

void sco_scan_doubt(sco_scanner *scanner, const char *fault)
{
    if (!scanner->doubts++)
        scanner->first_doubt = (sco_scan_fault){fault, scanner->word, scanner->length};
}

/* It looks at `*end` too. */
static size_t count_line_ends(const char *at, const char *end)
{
    size_t count = 0;
    while (at < end) {
        /* Sums of bytes make the best vector code. */
        const char *stop = at + SCO_MIN(end - at, 192);
        uint8_t some = 0;
        for (; at < stop; at++)
            some += (uint8_t)((at[0] == '\n') | ((at[0] == '\r') & (at[1] != '\n')));
        count += some;
    }
    return count;
}

sco_scan_gap sco_scan_discard(const sco_scanner *piece)
{
    sco_scan_gap gap = {piece->start, piece->end, count_line_ends(piece->start, piece->end)};
    /* The first byte stays, as whoever reads the text before may look at it. */
    sco_file_discard(gap.start + 1, (size_t)(gap.end - gap.start) - 1);
    return gap;
}

static size_t line_number(const sco_scanner *scanner, const char *word)
{
    size_t line = 1;
    const char *at = scanner->start;
    for (size_t i = 0; i < scanner->gap_count; i++) {
        const sco_scan_gap *gap = &scanner->gaps[i];
        if (gap->end && gap->end <= word) {
            line += count_line_ends(at, gap->start) + gap->line_ends;
            at = gap->end;
        }
    }
    return line + count_line_ends(at, word);
}

/* Bytes that are not plain ASCII are spelled out: they may be invisible, or drive a terminal. */
static void describe(const sco_scanner *scanner, sco_scan_fault fault, char *text, size_t size)
{
    enum {
        MOST_SHOWN = 24
    };
    char word[4 * MOST_SHOWN + 8] = "\"";
    size_t used = 1;
    for (size_t i = 0; i < SCO_MIN(fault.length, MOST_SHOWN); i++) {
        uint8_t byte = (uint8_t)fault.word[i];
        used += (size_t)snprintf(word + used, 5, byte < ' ' || byte > '~' ? "\\x%02x" : "%c", byte);
    }
    snprintf(word + used, sizeof word - used, "%s\" ", fault.length > MOST_SHOWN ? "..." : "");
    snprintf(text, size, "%.64s%sline %zu: %s%s", scanner->library ? scanner->library : "",
             scanner->library ? ": " : "", line_number(scanner, fault.word),
             fault.length ? word : "", fault.what);
}

bool sco_scan_end(sco_scanner *scanner)
{
    char text[320];
    if (scanner->failure.what) {
        describe(scanner, scanner->failure, text, sizeof text);
        scanner->word = scanner->failure.word;
        return sco_loader_fail(scanner->loader, SCO_ERROR_FORMAT, "%s%s", text,
                               sco_scan_is_at_cut(scanner) ? "; the file seems to be cut off" : "");
    }
    if (scanner->doubts)
        describe(scanner, scanner->first_doubt, text, sizeof text);
    if (scanner->doubts == 1)
        sco_loader_warn(scanner->loader, "%s", text);
    else if (scanner->doubts)
        sco_loader_warn(scanner->loader, "%s (the first of %zu faults)", text, scanner->doubts);
    return !scanner->loader->failed;
}
