/* Text STL. A line end is a blank like any other, but for ending a name. */
#include <strings.h>

#include "base/array.h"
#include "import/faces/origin.h"
#include "import/stl/stl.h"
#include "import/text/numbers.h"
#include "import/text/scanner.h"

typedef struct facet {
    float corners[3][3];
} facet;

typedef struct stl_reader {
    sco_scanner scanner;
    double origin[3];
    SCO_ARRAY(facet) facets; /* of the solid that is being read */
    SCO_ARRAY(sco_part) solids;
} stl_reader;

static bool next_word(sco_scanner *scanner)
{
    return sco_scan_word(scanner) || sco_scan_line(scanner);
}

static bool read_position(sco_scanner *scanner, double position[3])
{
    for (int axis = 0; axis < 3; axis++) {
        if (sco_scan_number(scanner, &position[axis]))
            continue;
        if (scanner->length || !sco_scan_line(scanner) || !sco_scan_is_number(scanner))
            return sco_scan_fail_number(scanner);
        sco_parse_number(scanner->word, &position[axis]);
    }
    return true;
}

static void find_origin(stl_reader *reader)
{
    sco_origin_search search = {0};
    sco_scanner ahead = reader->scanner;
    double position[3];
    for (bool more = sco_scan_line(&ahead); more; more = next_word(&ahead)) {
        if (sco_scan_is(&ahead, "vertex") &&
            !(read_position(&ahead, position) && sco_origin_consider(&search, position)))
            break;
    }
    sco_origin_choose(&search, reader->origin);
}

static bool expect_words(sco_scanner *scanner, const char *first, const char *second)
{
    return (sco_scan_is(scanner, first) && next_word(scanner) && sco_scan_is(scanner, second)) ||
           sco_scan_fail(scanner, "does not continue the facet");
}

/* From the word "facet" to the word "endfacet". */
static bool read_facet(stl_reader *reader)
{
    sco_scanner *scanner = &reader->scanner;
    /* The normal is not used, so it may be anything. */
    while (next_word(scanner) && !sco_scan_is(scanner, "outer vertex endfacet")) {
        if (sco_scan_has_control(scanner))
            return sco_scan_fail(scanner, "has a control character");
    }
    if (!sco_scan_is(scanner, "vertex")) {
        if (!expect_words(scanner, "outer", "loop"))
            return false;
        next_word(scanner);
    }
    facet read;
    for (int corner = 0; corner < 3; corner++, next_word(scanner)) {
        double position[3];
        if (!sco_scan_is(scanner, "vertex"))
            return sco_scan_fail(scanner, "stands where a vertex should");
        if (!read_position(scanner, position))
            return false;
        for (int axis = 0; axis < 3; axis++)
            read.corners[corner][axis] = (float)(position[axis] - reader->origin[axis]);
    }
    if (!sco_scan_is(scanner, "endfacet") && !expect_words(scanner, "endloop", "endfacet"))
        return false;
    return sco_array_push(scanner->loader->host, &reader->facets, read) ||
           sco_loader_fail_memory(scanner->loader);
}

/* A name may have the word "facet" in it, and a facet may follow on the same line. */
static bool ends_name(const sco_scanner *scanner)
{
    sco_scanner ahead = *scanner;
    return sco_scan_is(scanner, "endsolid") ||
           (sco_scan_is(scanner, "facet") && sco_scan_word(&ahead) &&
            sco_scan_is(&ahead, "normal"));
}

/* Moves on to the word after the name. Returns a scanner whose word is the name. */
static sco_scanner read_name(sco_scanner *scanner)
{
    sco_scanner name = *scanner;
    name.length = 0;
    while (sco_scan_word(scanner) && !ends_name(scanner)) {
        name.word = name.length ? name.word : scanner->word;
        name.length = (size_t)(scanner->word + scanner->length - name.word);
    }
    if (!scanner->length)
        sco_scan_line(scanner);
    return name;
}

static bool add_solid(stl_reader *reader, const sco_scanner *name)
{
    sco_loader *loader = reader->scanner.loader;
    sco_stl_facets facets = {(char *)reader->facets.items, sizeof(facet), reader->facets.count};
    if (!facets.count)
        return true;
    reader->facets.count = 0;
    sco_model_primitive *primitive = sco_loader_keep(loader, 1, sizeof *primitive);
    sco_part solid = {sco_scan_copy(name), primitive, 1};
    if (!primitive || !solid.name || !sco_stl_index_facets(loader, facets, primitive))
        return false;
    return sco_array_push(loader->host, &reader->solids, solid) || sco_loader_fail_memory(loader);
}

/* From the word "solid" to the word "endsolid". */
static bool read_solid(stl_reader *reader)
{
    sco_scanner *scanner = &reader->scanner;
    sco_scanner name = read_name(scanner);
    while (!sco_scan_is(scanner, "endsolid")) {
        if (!scanner->length)
            return sco_loader_fail(scanner->loader, SCO_ERROR_FORMAT, "the STL file is cut off");
        if (sco_scan_is(scanner, "color")) {
            read_name(scanner); /* a few programs add such a line */
            continue;
        }
        if (!sco_scan_is(scanner, "facet"))
            return sco_scan_fail(scanner, "stands where a facet should");
        if (!read_facet(reader))
            return false;
        next_word(scanner);
    }
    return add_solid(reader, &name);
}

static bool read_solids(stl_reader *reader)
{
    sco_scanner *scanner = &reader->scanner;
    bool has_solid = false;
    while (!scanner->loader->failed && sco_scan_line(scanner)) {
        if (scanner->length >= 5 && strncasecmp(scanner->word, "solid", 5) == 0) {
            has_solid = read_solid(reader);
        } else if (has_solid) {
            sco_scan_doubt(scanner, "follows the solid, and is left out with all after it");
            break;
        } else {
            sco_scan_fail(scanner, "stands where \"solid\" should");
        }
    }
    return sco_scan_end(scanner) &&
           (reader->solids.count ||
            sco_loader_fail(scanner->loader, SCO_ERROR_FORMAT, "the STL file has no facets"));
}

bool sco_read_text_stl(sco_loader *loader, sco_bytes text)
{
    stl_reader reader = {.scanner = sco_scan_begin(loader, text)};
    sco_style_plain_material(loader->materials, false);
    find_origin(&reader);
    bool ok = read_solids(&reader) &&
              sco_add_parts(loader, reader.solids.items, reader.solids.count, reader.origin);
    sco_array_free(loader->host, &reader.facets);
    sco_array_free(loader->host, &reader.solids);
    return ok;
}
