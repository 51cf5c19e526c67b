/* Binary STL, and telling it from text. Facet normals are often wrong, and are ignored. */
#include <string.h>

#include "base/srgb.h"
#include "import/readers.h"
#include "import/stl/stl.h"

enum {
    COMMENT_SIZE = 80,
    HEADER_SIZE = 84,
    NORMAL_SIZE = 12,
    FACET_SIZE = 50,
    TOP_BIT = 0x8000,
};

/* A facet's spare bits may be three channels of 5, and a mark that says whether they count. */
typedef struct color_scheme {
    bool has_colors;
    bool is_red_lowest;
    uint16_t mark;
    float fallback[3]; /* linear */
} color_scheme;

/* VisCAM and SolidView set the top bit on a colour. Magics clears it, puts red lowest, and has a
 * colour for the other facets in the header. MeshLab writes that header, but sets the bit. */
static color_scheme find_color_scheme(const uint8_t *header, const sco_stl_facets *facets)
{
    static const char key[] = "COLOR=";
    const uint8_t *magics = memmem(header, COMMENT_SIZE - 3, key, strlen(key));
    color_scheme scheme = {
        .is_red_lowest = magics != NULL, .mark = TOP_BIT, .fallback = {0.6f, 0.6f, 0.6f}};
    for (int channel = 0; magics && channel < 3; channel++)
        scheme.fallback[channel] = sco_decode_srgb((float)magics[strlen(key) + channel] / 255);

    /* Bits that are all set or all clear are mere filling, unless other facets have colours. */
    for (size_t i = 0; i < facets->count; i++) {
        uint16_t bits = sco_stl_facet_bits(facets, i);
        if (magics && bits && bits < TOP_BIT)
            scheme.mark = 0;
        scheme.has_colors |= !scheme.mark || (bits > TOP_BIT && bits < UINT16_MAX);
    }
    return scheme;
}

static void decode_colors(const color_scheme *scheme, float *colors, size_t count)
{
    float levels[32];
    for (int i = 0; i < 32; i++)
        levels[i] = sco_decode_srgb((float)i / 31);
    for (float *color = colors; count; count--, color += 4) {
        uint16_t bits = (uint16_t)color[0];
        for (int channel = 0; channel < 3; channel++) {
            int shift = 5 * (scheme->is_red_lowest ? channel : 2 - channel);
            color[channel] = (bits & TOP_BIT) == scheme->mark ? levels[bits >> shift & 31]
                                                              : scheme->fallback[channel];
        }
        color[3] = 1;
    }
}

static bool read_binary(sco_loader *loader, sco_bytes bytes)
{
    const char *data = bytes.data;
    sco_stl_facets facets = {.stride = FACET_SIZE,
                             .count = sco_read_little_endian(data + COMMENT_SIZE)};
    /* A program that writes to a pipe cannot go back to fill in the count. */
    size_t room = bytes.size - HEADER_SIZE;
    if (!facets.count && room && room % FACET_SIZE == 0) {
        facets.count = room / FACET_SIZE;
        sco_loader_warn(loader, "announces no facets, but holds %zu", facets.count);
    }
    if (!facets.count)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT, "the STL file has no facets");
    facets.first = data + HEADER_SIZE + NORMAL_SIZE;
    color_scheme scheme = find_color_scheme((const uint8_t *)data, &facets);
    facets.is_colored = scheme.has_colors;
    sco_style_plain_material(loader->materials, scheme.has_colors);

    sco_model_primitive *primitive = sco_loader_keep(loader, 1, sizeof *primitive);
    if (!primitive || !sco_stl_index_facets(loader, facets, primitive))
        return false;
    if (scheme.has_colors)
        decode_colors(&scheme, (float *)primitive->colors, primitive->vertex_count);
    return sco_add_parts(loader, &(sco_part){"", primitive, 1}, 1, (double[3]){0});
}

bool sco_read_stl(sco_loader *loader, sco_bytes bytes)
{
    if (!sco_loader_reserve_materials(loader, 1))
        return false;
    /* The header may start with "solid" too, but text would announce gigabytes as its count. */
    const char *data = bytes.data;
    if (sco_binary_stl_size(bytes) <= bytes.size)
        return read_binary(loader, bytes);
    bool is_text = bytes.size < HEADER_SIZE || data[HEADER_SIZE - 1];
    if (is_text)
        return sco_read_text_stl(loader, bytes);
    return sco_loader_fail(
        loader, SCO_ERROR_FORMAT, "the STL file is cut off: it announces %u facets, but holds %zu",
        sco_read_little_endian(data + COMMENT_SIZE), (bytes.size - HEADER_SIZE) / FACET_SIZE);
}
