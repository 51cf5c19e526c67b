/* Finds font files through fontconfig, and opens them for HarfBuzz and FreeType. */
#pragma once

#include <scoria/canvas.h>

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

#include "base/map.h"
#include "base/pool.h"

typedef struct sco_face {
    uint32_t number; /* among the library's */
    hb_blob_t *file;
    hb_font_t *shaper; /* in font units; NULL if the file could not be used */
    FT_Face outlines;
    float em; /* font units in an em */
} sco_face;

/* A face, and the system's others in the order in which they stand in for it. */
typedef struct sco_font_family {
    sco_font handle;
    sco_face *first;
    FcPattern *pattern;
    FcFontSet *others; /* NULL until a character is missing */
    sco_map chosen;    /* faces by character */
} sco_font_family;

typedef struct sco_fonts {
    sco_host *host;
    FcConfig *config;
    FT_Library freetype;
    sco_map faces;
    sco_pool families;
    sco_map families_by_desc;
} sco_fonts;

bool sco_fonts_init(sco_fonts *fonts, sco_host *host, sco_error *error);
void sco_fonts_finish(sco_fonts *fonts);

sco_font_family *sco_fonts_open(sco_fonts *fonts, const sco_font_desc *desc, sco_error *error);
sco_font_family *sco_fonts_find(sco_fonts *fonts, sco_font font, sco_error *error);

/* The family's best face that has the character, else its first. */
sco_face *sco_family_face(sco_fonts *fonts, sco_font_family *family, uint32_t character,
                          bool wants_color);
