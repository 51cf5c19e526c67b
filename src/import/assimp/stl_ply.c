/* STL and PLY, as Assimp needs them. */
#include <ctype.h>
#include <stdlib.h>

#include "import/assimp/lines.h"

bool sco_mend_stl(sco_assimp *assimp, sco_bytes *bytes)
{
    /* Assimp knows a binary file by its exact size. Text would announce gigabytes here. */
    uint64_t size = sco_binary_stl_size(*bytes);
    if (size <= bytes->size) {
        bytes->size = size;
        return true;
    }
    if (!sco_tidy_lines(assimp->loader, bytes, 0))
        return false;
    sco_origin_search search = {0};
    for (const char *line = bytes->data; *line; line = sco_next_line(line)) {
        if (sco_is_word(line, "vertex") && !sco_origin_consider_text(&search, sco_next_word(line)))
            break;
    }
    sco_origin_choose(assimp, &search);

    sco_lines lines = {.loader = assimp->loader};
    for (const char *line = bytes->data; *line; line = sco_next_line(line)) {
        size_t start = lines.bytes.count;
        const char *rest = line;
        if (sco_is_word(line, "vertex")) {
            sco_lines_add_text(&lines, "vertex");
            rest = sco_lines_add_position(&lines, assimp, sco_next_word(line));
            sco_lines_add_text(&lines, " ");
        }
        sco_lines_add(&lines, rest, sco_line_length(rest) + 1);
        if (strncmp(line, "solid", 5) == 0)
            continue; /* the name keeps its case */
        for (size_t i = start; i < lines.bytes.count; i++)
            lines.bytes.items[i] = (char)tolower((uint8_t)lines.bytes.items[i]);
    }
    return sco_lines_finish(&lines, bytes);
}

/* What the header says of its first element, if that is the vertices and starts with x, y and z. */
typedef struct ply_vertices {
    size_t count;
    size_t stride; /* in a binary file */
    bool has_doubles;
} ply_vertices;

static ply_vertices find_vertices(const char *line)
{
    static const char *const axes[] = {"x", "y", "z"};
    while (*line && !sco_is_word(line, "element"))
        line = sco_next_line(line);
    if (!*line || !sco_is_word(sco_next_word(line), "vertex"))
        return (ply_vertices){0};
    ply_vertices vertices = {strtoul(sco_next_word(sco_next_word(line)), NULL, 10), 0, true};
    size_t index = 0;
    for (line = sco_next_line(line); sco_is_word(line, "property"); line = sco_next_line(line)) {
        const char *type = sco_next_word(line);
        if (sco_is_word(type, "list") ||
            (index < 3 && !sco_is_word(sco_next_word(type), axes[index])))
            return (ply_vertices){0};
        vertices.stride += sco_ply_type_size(type);
        vertices.has_doubles &= index++ >= 3 || sco_ply_type_size(type) == sizeof(double);
    }
    return index >= 3 ? vertices : (ply_vertices){0};
}

/* Assimp takes a line end that starts the binary data for part of the header, so a byte goes before
 * it, as an element that Assimp knows and ignores. */
#define PADDING "element edge 1\nproperty uchar unused\n"

static bool add_header(sco_lines *lines, sco_bytes header, bool needs_padding)
{
    if (!sco_tidy_lines(lines->loader, &header, 0))
        return false;
    for (const char *line = header.data; *line; line = sco_next_line(line)) {
        if (sco_is_word(line, "comment") && !sco_is_word(sco_next_word(line), "TextureFile"))
            continue;
        if (sco_is_word(line, "obj_info"))
            continue;
        for (const char *word = line; *word != '\n'; word = sco_next_word(word)) {
            sco_lines_add(lines, " ", word != line);
            sco_lines_add(lines, word, strcspn(word, " \n"));
        }
        sco_lines_add_text(lines, "\n");
        if (needs_padding && sco_is_word(line, "format") &&
            !sco_is_word(sco_next_word(line), "ascii"))
            sco_lines_add_text(lines, PADDING);
    }
    sco_lines_add(lines, "", 1);
    return !lines->loader->failed;
}

static void add_text_body(sco_lines *lines, sco_assimp *assimp, sco_bytes body, size_t vertex_count)
{
    if (!sco_tidy_lines(lines->loader, &body, 0))
        return;
    sco_origin_search search = {0};
    const char *line = body.data;
    while (*line && search.count < vertex_count && sco_origin_consider_text(&search, line))
        line = sco_next_line(line);
    sco_origin_choose(assimp, &search);

    line = body.data;
    for (size_t i = 0; assimp->is_far && *line && i < vertex_count; i++) {
        sco_lines_add_numbers(lines, sco_lines_add_position(lines, assimp, line), SIZE_MAX);
        sco_lines_add_text(lines, "\n");
        line = sco_next_line(line);
    }
    sco_lines_add_text(lines, line);
}

static void move_doubles(sco_assimp *assimp, char *data, ply_vertices vertices)
{
    sco_origin_search search = {0};
    double position[3];
    do
        memcpy(position, data + search.count * vertices.stride, sizeof position);
    while (sco_origin_consider(&search, position) && search.count < vertices.count);
    sco_origin_choose(assimp, &search);

    for (size_t i = 0; assimp->is_far && i < vertices.count; i++, data += vertices.stride) {
        memcpy(position, data, sizeof position);
        for (int axis = 0; axis < 3; axis++)
            position[axis] -= assimp->origin[axis];
        memcpy(data, position, sizeof position);
    }
}

static void add_body(sco_lines *lines, sco_assimp *assimp, sco_bytes body)
{
    const char *header = lines->bytes.items;
    const char *padding = strstr(header, PADDING);
    ply_vertices vertices = find_vertices(padding ? padding + strlen(PADDING) : header);
    bool is_text = strstr(header, "format ascii");
    bool is_little_endian = strstr(header, "format binary_little_endian");
    lines->bytes.count--; /* over the header's terminator */
    if (is_text) {
        add_text_body(lines, assimp, body, vertices.count);
        return;
    }
    sco_lines_add(lines, "x", padding != NULL);
    size_t start = lines->bytes.count;
    sco_lines_add(lines, body.data, body.size);
    if (!lines->loader->failed && is_little_endian && vertices.has_doubles && vertices.count &&
        vertices.count <= body.size / vertices.stride)
        move_doubles(assimp, lines->bytes.items + start, vertices);
}

bool sco_mend_ply(sco_assimp *assimp, sco_bytes *bytes)
{
    const char *start = bytes->data;
    const char *body = strstr(start, "end_header");
    if (!body || !(body = strpbrk(body, "\r\n")))
        return true;
    /* Binary data may start with LF, so the first line shows whether one belongs to a CR. */
    body +=
        strncmp(body, "\r\n", 2) == 0 && strncmp(strpbrk(start, "\r\n"), "\r\n", 2) == 0 ? 2 : 1;
    size_t header_size = (size_t)(body - start);

    sco_lines lines = {.loader = assimp->loader};
    if (add_header(&lines, (sco_bytes){start, header_size}, isspace((uint8_t)*body)))
        add_body(&lines, assimp, (sco_bytes){body, bytes->size - header_size});
    return sco_lines_finish(&lines, bytes);
}
