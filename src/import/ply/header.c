/* The header of a PLY file. */
#include <string.h>

#include "import/ply/ply.h"

static bool read_type(sco_scanner *scanner, sco_ply_type *type)
{
    static const char *const names[] = {
        "char int8",   "uchar uint8", "short int16", "ushort uint16", "int int32",
        "uint uint32", "int64",       "uint64",      "float float32", "double float64",
    };
    for (size_t i = 0; i < SCO_COUNT(names); i++) {
        if (sco_scan_is(scanner, names[i])) {
            *type = (sco_ply_type)i;
            sco_scan_word(scanner);
            return true;
        }
    }
    return sco_scan_fail(scanner, scanner->length ? "is not a PLY type" : "lacks a type");
}

static bool check_name(sco_scanner *scanner)
{
    for (size_t i = 0; i < scanner->length; i++) {
        if ((uint8_t)scanner->word[i] < ' ' || (uint8_t)scanner->word[i] > '~')
            return sco_scan_fail(scanner, "has a stray byte");
    }
    return scanner->length || sco_scan_fail(scanner, "lacks a name");
}

static sco_ply_role find_role(const sco_scanner *scanner, bool is_list)
{
    static const char *const names[SCO_PLY_UNUSED] = {
        "x",
        "y",
        "z",
        "nx normal_x",
        "ny normal_y",
        "nz normal_z",
        "red r diffuse_red",
        "green g diffuse_green",
        "blue b diffuse_blue",
        "alpha diffuse_alpha",
        "u s tx texture_u texture_s",
        "v t ty texture_v texture_t",
    };
    if (is_list && sco_scan_is(scanner, "vertex_indices vertex_index"))
        return SCO_PLY_CORNERS;
    if (is_list)
        return sco_scan_is(scanner, "texcoord") ? SCO_PLY_CORNER_UVS : SCO_PLY_UNUSED;
    int role = 0;
    while (role < SCO_PLY_UNUSED && !sco_scan_is(scanner, names[role]))
        role++;
    return (sco_ply_role)role;
}

static bool read_property(sco_ply *ply, sco_scanner *scanner)
{
    if (!ply->elements.count)
        return sco_scan_fail(scanner, "comes before any element");
    sco_scan_word(scanner);
    sco_ply_property property = {.is_list = sco_scan_is(scanner, "list") && sco_scan_word(scanner)};
    if ((property.is_list && !read_type(scanner, &property.count_type)) ||
        !read_type(scanner, &property.type) || !check_name(scanner))
        return false;

    sco_ply_element *element = &ply->elements.items[ply->elements.count - 1];
    property.role = find_role(scanner, property.is_list);
    if (sco_ply_has(element, property.role, 1))
        property.role = SCO_PLY_UNUSED;
    if (property.role == SCO_PLY_RED)
        element->least_white = property.type < SCO_PLY_FLOAT32 ? 255 : 1;
    element->roles |= 1u << property.role;
    element->has_lists |= property.is_list;
    element->stride += sco_ply_type_size(property.type);
    element->property_count++;
    return sco_array_push(ply->loader->host, &ply->properties, property) ||
           sco_loader_fail_memory(ply->loader);
}

static bool read_element(sco_ply *ply, sco_scanner *scanner)
{
    sco_scan_word(scanner);
    if (!check_name(scanner))
        return false;
    sco_ply_element element = {.first_property = ply->properties.count};
    if (sco_scan_is(scanner, "vertex"))
        element.kind = SCO_PLY_VERTICES;
    else if (sco_scan_is(scanner, "face"))
        element.kind = SCO_PLY_FACES;
    else if (sco_scan_is(scanner, "tristrips"))
        element.kind = SCO_PLY_STRIPS;

    int64_t count;
    if (!sco_scan_integer(scanner, &count) || count < 0)
        return sco_scan_fail(scanner, scanner->length ? "is not a count" : "lacks a count");
    element.count = (size_t)SCO_MIN((uint64_t)count, SIZE_MAX);
    return sco_array_push(ply->loader->host, &ply->elements, element) ||
           sco_loader_fail_memory(ply->loader);
}

static bool read_format(sco_ply *ply, sco_scanner *scanner)
{
    static const char *const names[] = {"ascii", "binary_little_endian", "binary_big_endian"};
    sco_scan_word(scanner);
    for (size_t i = 0; i < SCO_COUNT(names); i++) {
        if (sco_scan_is(scanner, names[i])) {
            ply->body.encoding = (sco_ply_encoding)i;
            return true;
        }
    }
    return sco_scan_fail(scanner, "is not a PLY format");
}

static void read_comment(sco_ply *ply, sco_scanner *scanner)
{
    if (!sco_scan_word(scanner) || !sco_scan_is(scanner, "TextureFile") || !sco_scan_rest(scanner))
        return;
    if (ply->texture)
        sco_scan_doubt(scanner, "is left out, as only the first texture is used");
    else
        ply->texture = sco_scan_copy(scanner);
}

/* Only the first element of a kind that has rows, and the properties that it needs, counts. */
static bool settle_kinds(sco_ply *ply)
{
    bool has_vertices = false;
    bool has_faces = false;
    SCO_EACH (element, &ply->elements) {
        bool is_vertex = element->kind == SCO_PLY_VERTICES;
        bool *has_one = is_vertex ? &has_vertices : &has_faces;
        if (element->kind == SCO_PLY_OTHER || !element->count || *has_one) {
            element->kind = SCO_PLY_OTHER;
        } else if (is_vertex ? sco_ply_has(element, SCO_PLY_X, 2)
                             : sco_ply_has(element, SCO_PLY_CORNERS, 1)) {
            *has_one = true;
        } else {
            return sco_loader_fail(ply->loader, SCO_ERROR_FORMAT, "the PLY file's %s",
                                   is_vertex ? "vertices lack the property x or y"
                                             : "faces lack the list vertex_indices");
        }
    }
    return has_vertices ||
           sco_loader_fail(ply->loader, SCO_ERROR_FORMAT, "the PLY file has no vertices");
}

/* Binary data may start with LF, so the first line shows whether one belongs to a CR. */
static const char *find_binary_body(const sco_scanner *scanner)
{
    const char *at = scanner->word + scanner->length;
    at += strspn(at, " \t");
    const char *first = scanner->start + strcspn(scanner->start, "\r\n");
    if (strncmp(at, "\r\n", 2) == 0 && (first[0] == '\n' || strncmp(first, "\r\n", 2) == 0))
        return at + 2;
    return at + sco_is_line_end(*at);
}

bool sco_ply_read_header(sco_ply *ply, sco_bytes bytes)
{
    sco_scanner *scanner = &ply->body.scanner;
    *scanner = sco_scan_begin(ply->loader, bytes);
    if (sco_scan_line(scanner) && !sco_scan_is(scanner, "ply"))
        return sco_scan_fail(scanner, "stands where \"ply\" should");
    while (!ply->loader->failed && sco_scan_line(scanner)) {
        if (sco_scan_is(scanner, "end_header")) {
            ply->body.at = find_binary_body(scanner);
            ply->body.end = scanner->start + bytes.size;
            return settle_kinds(ply);
        }
        if (sco_scan_is(scanner, "format"))
            read_format(ply, scanner);
        else if (sco_scan_is(scanner, "element"))
            read_element(ply, scanner);
        else if (sco_scan_is(scanner, "property"))
            read_property(ply, scanner);
        else if (sco_scan_is(scanner, "comment"))
            read_comment(ply, scanner);
        else if (!sco_scan_is(scanner, "obj_info") && check_name(scanner))
            sco_scan_doubt(scanner, "is not a PLY keyword, and its line is left out");
    }
    return !scanner->failure.what &&
           sco_loader_fail(ply->loader, SCO_ERROR_FORMAT, "the PLY file is cut off in its header");
}
