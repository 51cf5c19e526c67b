/* All that a canvas needs for text. It is made on first use, as finding fonts takes a while. */
#pragma once

#include "canvas/text/glyphs.h"
#include "canvas/text/paragraph.h"

struct sco_typesetter {
    sco_fonts fonts;
    sco_glyphs glyphs;
    sco_paragraph paragraph;
};

void sco_typesetter_destroy(struct sco_typesetter *typesetter);
