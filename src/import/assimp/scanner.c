#include "import/assimp/scanner.h"

#include <stdio.h>
#include <strings.h>

static bool is_line_end(char character)
{
    return character == '\n' || character == '\r';
}

static bool is_space(char character)
{
    return character == ' ' || (character >= '\t' && character <= '\r');
}

sco_scanner sco_scan_begin(sco_loader *loader, sco_bytes text)
{
    const char *start = text.data;
    sco_scanner scanner = {loader, start, start + text.size, .ends_mid_line = true};
    /* Zeros and Ctrl-Z pad the ends of some files. */
    for (; scanner.end > start; scanner.end--) {
        char last = scanner.end[-1];
        if (!is_space(last) && last != '\0' && last != '\x1a')
            break;
        scanner.ends_mid_line &= !is_line_end(last);
    }
    return scanner;
}

bool sco_scan_end(sco_scanner *scanner)
{
    if (scanner->loader->failed)
        return false;
    if (scanner->doubts == 1)
        sco_loader_warn(scanner->loader, "%s", scanner->first_doubt);
    else if (scanner->doubts)
        sco_loader_warn(scanner->loader, "%s (the first of %zu faults)", scanner->first_doubt,
                        scanner->doubts);
    return true;
}

static const char *find_line_end(const sco_scanner *scanner, const char *at)
{
    while (at < scanner->end && !is_line_end(*at))
        at++;
    return at;
}

/* Returns where the next line's text starts if a backslash at `at` joins it on, or else NULL. */
static const char *follow_join(const sco_scanner *scanner, const char *at)
{
    if (*at != '\\' || !scanner->is_wavefront)
        return NULL;
    bool is_last = false;
    for (at++; at < scanner->end && is_space(*at); at++)
        is_last |= is_line_end(*at);
    return is_last ? at : NULL;
}

static bool parts_words(const sco_scanner *scanner, const char *at)
{
    if (is_space(*at))
        return true;
    if (scanner->is_wavefront)
        return *at == '#' || follow_join(scanner, at);
    return scanner->separators && *at && strchr(scanner->separators, *at);
}

static bool find_word(sco_scanner *scanner, const char *at)
{
    while (at < scanner->end && !is_line_end(*at) && parts_words(scanner, at)) {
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
    if (!scanner->word && find_word(scanner, scanner->start))
        return true;
    while (sco_scan_word(scanner))
        continue;
    while (scanner->word < scanner->end && !scanner->loader->failed) {
        if (find_word(scanner, scanner->word + 1))
            return true;
    }
    return false;
}

bool sco_scan_is(const sco_scanner *scanner, const char *words)
{
    while (*words) {
        size_t length = strcspn(words, " ");
        if (length == scanner->length && strncasecmp(words, scanner->word, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

static const char *skip_sign(const char *at, const char *end)
{
    return at + (at < end && (*at == '-' || *at == '+'));
}

static const char *skip_digits(const char *at, const char *end)
{
    while (at < end && *at >= '0' && *at <= '9')
        at++;
    return at;
}

static bool is_integer(const char *at, const char *end)
{
    at = skip_sign(at, end);
    return at < end && skip_digits(at, end) == end;
}

bool sco_scan_is_integer(const sco_scanner *scanner)
{
    return is_integer(scanner->word, scanner->word + scanner->length);
}

bool sco_scan_is_number(const sco_scanner *scanner)
{
    const char *end = scanner->word + scanner->length;
    const char *digits = skip_sign(scanner->word, end);
    const char *at = skip_digits(digits, end);
    bool has_mark = at < end && (*at == '.' || *at == ',');
    at = skip_digits(at + has_mark, end);
    if (at - digits == has_mark)
        return sco_scan_is(scanner, "nan -nan inf +inf -inf infinity -infinity");
    return at == end || ((*at == 'e' || *at == 'E') && is_integer(at + 1, end));
}

bool sco_scan_has_control(const sco_scanner *scanner)
{
    for (size_t i = 0; i < scanner->length; i++) {
        if ((uint8_t)scanner->word[i] < ' ' || scanner->word[i] == '\x7f')
            return true;
    }
    return false;
}

bool sco_scan_is_at_cut(const sco_scanner *scanner)
{
    return scanner->ends_mid_line && find_line_end(scanner, scanner->word) == scanner->end;
}

static size_t line_number(const sco_scanner *scanner)
{
    size_t line = 1;
    for (const char *at = scanner->start; at < scanner->word; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return line;
}

/* Bytes that are not plain ASCII are spelled out: they may be invisible, or drive a terminal. */
static void describe(const sco_scanner *scanner, const char *fault, char *text, size_t size)
{
    enum {
        MOST_SHOWN = 24
    };
    char word[4 * MOST_SHOWN + 8] = "\"";
    size_t used = 1;
    for (size_t i = 0; i < SCO_MIN(scanner->length, MOST_SHOWN); i++) {
        uint8_t byte = (uint8_t)scanner->word[i];
        used += (size_t)snprintf(word + used, 5, byte < ' ' || byte > '~' ? "\\x%02x" : "%c", byte);
    }
    snprintf(word + used, sizeof word - used, "%s\" ", scanner->length > MOST_SHOWN ? "..." : "");
    snprintf(text, size, "%.64s%sline %zu: %s%s", scanner->library ? scanner->library : "",
             scanner->library ? ": " : "", line_number(scanner), scanner->length ? word : "",
             fault);
}

void sco_scan_doubt(sco_scanner *scanner, const char *fault)
{
    if (!scanner->doubts++)
        describe(scanner, fault, scanner->first_doubt, sizeof scanner->first_doubt);
}

bool sco_scan_fail(sco_scanner *scanner, const char *fault)
{
    if (scanner->library) {
        sco_scan_doubt(scanner, fault);
        return false;
    }
    char text[sizeof scanner->first_doubt];
    describe(scanner, fault, text, sizeof text);
    return sco_loader_fail(scanner->loader, SCO_ERROR_FORMAT, "%s%s", text,
                           sco_scan_is_at_cut(scanner) ? "; the file seems to be cut off" : "");
}
