/* Finding junk in text STL, and in PLY. */
#include <stdlib.h>
#include <strings.h>

#include "base/array.h"
#include "import/assimp/scanner.h"

/* In STL, a line end is a blank like any other, but for ending a name. */
static bool next_stl_word(sco_scanner *scanner)
{
    return !scanner->loader->failed && (sco_scan_word(scanner) || sco_scan_line(scanner));
}

static bool expect_words(sco_scanner *scanner, const char *first, const char *second)
{
    return (sco_scan_is(scanner, first) && next_stl_word(scanner) &&
            sco_scan_is(scanner, second)) ||
           sco_scan_fail(scanner, "does not continue the facet");
}

/* From the word "facet" to the word "endfacet". */
static bool check_facet(sco_scanner *scanner)
{
    /* The normal is not used, so it may be anything. */
    while (next_stl_word(scanner) && !sco_scan_is(scanner, "outer vertex endfacet")) {
        if (sco_scan_has_control(scanner))
            return sco_scan_fail(scanner, "has a control character");
    }
    if (!sco_scan_is(scanner, "vertex")) {
        if (!expect_words(scanner, "outer", "loop"))
            return false;
        next_stl_word(scanner);
    }
    for (int corner = 0; corner < 3; corner++, next_stl_word(scanner)) {
        if (!sco_scan_is(scanner, "vertex"))
            return sco_scan_fail(scanner, "stands where a vertex should");
        for (int axis = 0; axis < 3; axis++) {
            if (!next_stl_word(scanner) || !sco_scan_is_number(scanner))
                return sco_scan_fail(scanner, "is not a number");
        }
    }
    return sco_scan_is(scanner, "endfacet") || expect_words(scanner, "endloop", "endfacet");
}

/* From the word "solid" to the word "endsolid". */
static bool check_solid(sco_scanner *scanner)
{
    bool is_name = true;
    while (!scanner->loader->failed) {
        if (!sco_scan_word(scanner)) {
            is_name = false;
            if (!sco_scan_line(scanner))
                break;
        }
        bool is_facet = sco_scan_is(scanner, "facet");
        if (is_facet && is_name) {
            sco_scanner ahead = *scanner;
            is_facet = sco_scan_word(&ahead) && sco_scan_is(&ahead, "normal");
        }
        if (is_facet)
            is_name = !check_facet(scanner);
        else if (sco_scan_is(scanner, "endsolid"))
            return true;
        else if (sco_scan_is(scanner, "color"))
            is_name = true; /* a few programs add such a line */
        else if (!is_name)
            return sco_scan_fail(scanner, "stands where a facet should");
    }
    return sco_loader_fail(scanner->loader, SCO_ERROR_FORMAT, "the STL file is cut off");
}

bool sco_check_stl_text(sco_loader *loader, sco_bytes text)
{
    /* A binary file that is cut off still has a zero in its count. */
    if (sco_binary_stl_size(text) <= text.size || (text.size >= 84 && !((char *)text.data)[83]))
        return true;
    sco_scanner scanner = sco_scan_begin(loader, text);
    bool has_solid = false;
    while (sco_scan_line(&scanner)) {
        if (scanner.length >= 5 && strncasecmp(scanner.word, "solid", 5) == 0) {
            has_solid = check_solid(&scanner);
        } else if (has_solid) {
            sco_scan_doubt(&scanner, "follows the solid, and is left out with all after it");
            break;
        } else {
            sco_scan_fail(&scanner, "stands where \"solid\" should");
        }
    }
    return sco_scan_end(&scanner);
}

typedef enum ply_kind {
    PLY_ELEMENT,
    PLY_FLOAT,
    PLY_SIGNED,
    PLY_UNSIGNED,
} ply_kind;

/* A line of the header: an element, or one of its properties. */
typedef struct ply_entry {
    ply_kind kind;
    bool is_list;
    uint64_t count; /* of an element */
} ply_entry;

typedef SCO_ARRAY(ply_entry) ply_header;

static bool read_count(sco_scanner *scanner, uint64_t *count)
{
    if (!sco_scan_is_integer(scanner) || *scanner->word == '-')
        return sco_scan_fail(scanner, scanner->length ? "is not a count" : "lacks a count");
    *count = strtoull(scanner->word, NULL, 10);
    return true;
}

static bool read_type(sco_scanner *scanner, ply_kind *kind)
{
    if (sco_scan_is(scanner, "float double float32 float64"))
        *kind = PLY_FLOAT;
    else if (sco_scan_is(scanner, "char short int int8 int16 int32"))
        *kind = PLY_SIGNED;
    else if (sco_scan_is(scanner, "uchar ushort uint uint8 uint16 uint32"))
        *kind = PLY_UNSIGNED;
    else
        return sco_scan_fail(scanner, "is not a PLY type");
    sco_scan_word(scanner);
    return true;
}

static bool check_name(sco_scanner *scanner)
{
    for (size_t i = 0; i < scanner->length; i++) {
        if ((uint8_t)scanner->word[i] < ' ' || (uint8_t)scanner->word[i] > '~')
            return sco_scan_fail(scanner, "has a stray byte");
    }
    return scanner->length || sco_scan_fail(scanner, "lacks a name");
}

static bool read_entry(sco_scanner *scanner, ply_entry *entry)
{
    bool is_element = sco_scan_is(scanner, "element");
    sco_scan_word(scanner);
    if (is_element) {
        if (!check_name(scanner))
            return false;
        sco_scan_word(scanner);
        return read_count(scanner, &entry->count);
    }
    entry->is_list = sco_scan_is(scanner, "list") && sco_scan_word(scanner);
    return (!entry->is_list || read_type(scanner, &entry->kind)) &&
           read_type(scanner, &entry->kind) && check_name(scanner);
}

/* Returns whether a body of text follows. */
static bool read_header(sco_scanner *scanner, ply_header *header)
{
    bool is_text = false;
    while (sco_scan_line(scanner)) {
        ply_entry entry = {0};
        if (sco_scan_is(scanner, "end_header"))
            return is_text;
        if (sco_scan_is(scanner, "format")) {
            sco_scan_word(scanner);
            is_text = sco_scan_is(scanner, "ascii");
            if (!is_text && !sco_scan_is(scanner, "binary_little_endian binary_big_endian"))
                return sco_scan_fail(scanner, "is not a PLY format");
        } else if (sco_scan_is(scanner, "element property")) {
            if (!read_entry(scanner, &entry))
                return false;
            if (!sco_array_reserve(scanner->loader->host, header, header->count + 1))
                return sco_loader_fail_memory(scanner->loader);
            header->items[header->count++] = entry;
        } else if (!sco_scan_is(scanner, "ply comment obj_info") && check_name(scanner)) {
            sco_scan_doubt(scanner, "is not a PLY keyword, and its line is left out");
        }
    }
    return false;
}

static bool check_value(sco_scanner *scanner, ply_kind kind)
{
    if (!scanner->length)
        return sco_scan_fail(scanner, "has too few numbers");
    if (kind == PLY_FLOAT)
        return sco_scan_is_number(scanner) || sco_scan_fail(scanner, "is not a number");
    if (!sco_scan_is_integer(scanner))
        return sco_scan_fail(scanner, "is not a whole number");
    return kind == PLY_SIGNED || *scanner->word >= '0' ||
           sco_scan_fail(scanner, "has a sign, but its type has none");
}

static bool check_element(sco_scanner *scanner, const ply_entry *property, const ply_entry *end)
{
    for (; property < end && property->kind != PLY_ELEMENT; property++) {
        uint64_t count = 1;
        if (property->is_list) {
            if (!read_count(scanner, &count))
                return false;
            sco_scan_word(scanner);
        }
        for (; count; count--, sco_scan_word(scanner)) {
            if (!check_value(scanner, property->kind))
                return false;
        }
    }
    if (scanner->length)
        sco_scan_doubt(scanner, "is more than the header announces, and is left out");
    return true;
}

/* That lines are missing is for the precheck to say. */
static void check_body(sco_scanner *scanner, const ply_header *header)
{
    for (size_t i = 0; i < header->count; i++) {
        for (uint64_t left = header->items[i].count; left; left--) {
            if (!sco_scan_line(scanner) ||
                !check_element(scanner, &header->items[i + 1], header->items + header->count))
                return;
        }
    }
    if (sco_scan_line(scanner))
        sco_scan_doubt(scanner, "follows the last element, and is left out with all after it");
}

bool sco_check_ply_text(sco_loader *loader, sco_bytes text)
{
    sco_scanner scanner = sco_scan_begin(loader, text);
    ply_header header = {0};
    if (read_header(&scanner, &header))
        check_body(&scanner, &header);
    sco_array_free(loader->host, &header);
    return sco_scan_end(&scanner);
}
