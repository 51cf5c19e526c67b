/* Turns one paragraph of UTF-8 into positioned glyphs: finds each character's direction, script
 * and face, and shapes the runs that agree in all three. Lengths are in ems. */
#pragma once

#include <fribidi.h>

#include "base/array.h"
#include "canvas/text/fonts.h"

typedef struct sco_placed_glyph {
    sco_face *face;
    uint32_t glyph;
    uint32_t character; /* the index of the first that it stands for */
    float x;            /* from the line's left end */
    float y;            /* down from the baseline */
    float advance;
} sco_placed_glyph;

typedef struct sco_character_style {
    sco_face *face;
    hb_script_t script;
    float advance;     /* of the glyphs that start with it; set by sco_paragraph_keep_advances */
    bool starts_glyph; /* likewise */
} sco_character_style;

/* Zeroed with `host` set is empty. It keeps its memory from one paragraph to the next. */
typedef struct sco_paragraph {
    sco_host *host;
    hb_buffer_t *buffer;
    SCO_ARRAY(uint32_t) characters;
    SCO_ARRAY(FriBidiCharType) directions;
    SCO_ARRAY(FriBidiBracketType) brackets;
    SCO_ARRAY(FriBidiLevel) levels;
    SCO_ARRAY(sco_character_style) styles;
    SCO_ARRAY(struct sco_text_run {
        uint32_t start;
        uint32_t end;
    }) runs;

    SCO_ARRAY(sco_placed_glyph) glyphs; /* of the line that was last shaped, from left to right */
    float width;
} sco_paragraph;

void sco_paragraph_finish(sco_paragraph *paragraph);

/* These fail only for lack of memory. */
bool sco_paragraph_set(sco_paragraph *paragraph, sco_fonts *fonts, sco_font_family *family,
                       const char *text, int length);
/* Shapes the characters from `start` up to `end` as one line. */
bool sco_paragraph_shape(sco_paragraph *paragraph, uint32_t start, uint32_t end);

/* After shaping the whole paragraph: notes what each character takes, for the next function. */
void sco_paragraph_keep_advances(sco_paragraph *paragraph);
/* Where a line from `start` ends if it may be this wide, and where the next one starts. */
uint32_t sco_paragraph_break(const sco_paragraph *paragraph, uint32_t start, float width,
                             uint32_t *next);
