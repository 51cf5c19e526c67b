#include "canvas/text/paragraph.h"

#include "base/util.h"

enum {
    EM_SPACE = 0x2003,
    ZERO_WIDTH_SPACE = 0x200b,
    EMOJI_SELECTOR = 0xfe0f,
    FIRST_EMOJI =
        0x1f1e6, /* from the flags on, these blocks are in colour unless asked otherwise */
    LAST_EMOJI = 0x1faff,
};

void sco_paragraph_finish(sco_paragraph *paragraph)
{
    sco_host *host = paragraph->host;
    hb_buffer_destroy(paragraph->buffer);
    sco_array_free(host, &paragraph->characters);
    sco_array_free(host, &paragraph->directions);
    sco_array_free(host, &paragraph->brackets);
    sco_array_free(host, &paragraph->levels);
    sco_array_free(host, &paragraph->styles);
    sco_array_free(host, &paragraph->runs);
    sco_array_free(host, &paragraph->glyphs);
}

static bool decode(sco_paragraph *paragraph, const char *text, int length)
{
    if (!paragraph->buffer)
        paragraph->buffer = hb_buffer_create();
    hb_buffer_clear_contents(paragraph->buffer);
    hb_buffer_add_utf8(paragraph->buffer, text, length, 0, length);
    unsigned count;
    const hb_glyph_info_t *decoded = hb_buffer_get_glyph_infos(paragraph->buffer, &count);
    sco_host *host = paragraph->host;
    if (!hb_buffer_allocation_successful(paragraph->buffer) ||
        !sco_array_resize(host, &paragraph->characters, count) ||
        !sco_array_resize(host, &paragraph->directions, count) ||
        !sco_array_resize(host, &paragraph->brackets, count) ||
        !sco_array_resize(host, &paragraph->levels, count) ||
        !sco_array_resize(host, &paragraph->styles, count))
        return false;
    for (unsigned i = 0; i < count; i++) {
        uint32_t character = decoded[i].codepoint;
        if (character == '\t')
            character = EM_SPACE;
        paragraph->characters.items[i] = character == '\r' ? ZERO_WIDTH_SPACE : character;
    }
    return true;
}

static bool find_levels(sco_paragraph *paragraph)
{
    FriBidiStrIndex count = (FriBidiStrIndex)paragraph->characters.count;
    const FriBidiChar *characters = paragraph->characters.items;
    FriBidiParType direction = FRIBIDI_PAR_ON; /* that of its first strong character */
    fribidi_get_bidi_types(characters, count, paragraph->directions.items);
    fribidi_get_bracket_types(characters, count, paragraph->directions.items,
                              paragraph->brackets.items);
    return fribidi_get_par_embedding_levels_ex(paragraph->directions.items,
                                               paragraph->brackets.items, count, &direction,
                                               paragraph->levels.items);
}

/* Marks, joiners and selectors are shaped with what they modify. */
static bool clings(hb_unicode_funcs_t *unicode, uint32_t character)
{
    hb_unicode_general_category_t category = hb_unicode_general_category(unicode, character);
    return category == HB_UNICODE_GENERAL_CATEGORY_FORMAT ||
           category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

static void find_styles(sco_paragraph *paragraph, sco_fonts *fonts, sco_font_family *family)
{
    hb_unicode_funcs_t *unicode = hb_buffer_get_unicode_funcs(paragraph->buffer);
    const uint32_t *characters = paragraph->characters.items;
    sco_character_style *styles = paragraph->styles.items;
    hb_script_t script = HB_SCRIPT_COMMON;
    for (size_t i = 0; i < paragraph->characters.count; i++) {
        /* Digits and punctuation go with the letters before them, or at the start with those after.
         */
        hb_script_t own = hb_unicode_script(unicode, characters[i]);
        if (own != HB_SCRIPT_COMMON && own != HB_SCRIPT_INHERITED && own != HB_SCRIPT_UNKNOWN) {
            for (size_t earlier = 0; script == HB_SCRIPT_COMMON && earlier < i; earlier++)
                styles[earlier].script = own;
            script = own;
        }
        bool wants_color =
            (characters[i] >= FIRST_EMOJI && characters[i] <= LAST_EMOJI) ||
            (i + 1 < paragraph->characters.count && characters[i + 1] == EMOJI_SELECTOR);
        sco_face *face = i > 0 && clings(unicode, characters[i])
                             ? styles[i - 1].face
                             : sco_family_face(fonts, family, characters[i], wants_color);
        styles[i] = (sco_character_style){face, script};
    }
}

bool sco_paragraph_set(sco_paragraph *paragraph, sco_fonts *fonts, sco_font_family *family,
                       const char *text, int length)
{
    if (!decode(paragraph, text, length) ||
        (paragraph->characters.count && !find_levels(paragraph)))
        return false;
    find_styles(paragraph, fonts, family);
    return true;
}

static bool find_runs(sco_paragraph *paragraph, uint32_t start, uint32_t end)
{
    const sco_character_style *styles = paragraph->styles.items;
    const FriBidiLevel *levels = paragraph->levels.items;
    paragraph->runs.count = 0;
    for (uint32_t i = start; i < end; i++) {
        if (i > start && levels[i] == levels[i - 1] && styles[i].face == styles[i - 1].face &&
            styles[i].script == styles[i - 1].script)
            paragraph->runs.items[paragraph->runs.count - 1].end++;
        else if (!sco_array_push(paragraph->host, &paragraph->runs,
                                 (struct sco_text_run){i, i + 1}))
            return false;
    }
    return true;
}

/* Rule L2 of Unicode's bidirectional algorithm: from the highest level down, each stretch at that
 * level or above is reversed. */
static void order_runs(sco_paragraph *paragraph)
{
    struct sco_text_run *runs = paragraph->runs.items;
    const FriBidiLevel *levels = paragraph->levels.items;
    int highest = 0;
    SCO_EACH (run, &paragraph->runs)
        highest = SCO_MAX(highest, (unsigned char)levels[run->start]);
    for (int level = highest; level > 0; level--) {
        for (size_t first = 0, end = 0; first < paragraph->runs.count; first = ++end) {
            while (end < paragraph->runs.count && levels[runs[end].start] >= level)
                end++;
            for (size_t low = first, high = end; low + 1 < high; low++, high--) {
                struct sco_text_run swapped = runs[low];
                runs[low] = runs[high - 1];
                runs[high - 1] = swapped;
            }
        }
    }
}

static bool shape_run(sco_paragraph *paragraph, const struct sco_text_run *run)
{
    hb_buffer_t *buffer = paragraph->buffer;
    const sco_character_style *style = &paragraph->styles.items[run->start];
    hb_buffer_clear_contents(buffer);
    /* The whole paragraph goes in as context, so that letters join across runs. */
    hb_buffer_add_utf32(buffer, paragraph->characters.items, (int)paragraph->characters.count,
                        run->start, (int)(run->end - run->start));
    hb_buffer_set_direction(buffer, paragraph->levels.items[run->start] % 2 ? HB_DIRECTION_RTL
                                                                            : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, style->script);
    hb_shape(style->face->shaper, buffer, NULL, 0);

    unsigned count;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);
    if (!hb_buffer_allocation_successful(buffer) ||
        !sco_array_reserve(paragraph->host, &paragraph->glyphs, paragraph->glyphs.count + count))
        return false;
    float unit = 1 / style->face->em;
    for (unsigned i = 0; i < count; i++) {
        float advance = (float)places[i].x_advance * unit;
        paragraph->glyphs.items[paragraph->glyphs.count++] =
            (sco_placed_glyph){style->face,
                               glyphs[i].codepoint,
                               glyphs[i].cluster,
                               paragraph->width + (float)places[i].x_offset * unit,
                               -(float)places[i].y_offset * unit,
                               advance};
        paragraph->width += advance;
    }
    return true;
}

bool sco_paragraph_shape(sco_paragraph *paragraph, uint32_t start, uint32_t end)
{
    paragraph->glyphs.count = 0;
    paragraph->width = 0;
    if (!find_runs(paragraph, start, end))
        return false;
    order_runs(paragraph);
    SCO_EACH (run, &paragraph->runs) {
        if (!shape_run(paragraph, run))
            return false;
    }
    return true;
}

void sco_paragraph_keep_advances(sco_paragraph *paragraph)
{
    SCO_EACH (glyph, &paragraph->glyphs) {
        paragraph->styles.items[glyph->character].advance += glyph->advance;
        paragraph->styles.items[glyph->character].starts_glyph = true;
    }
}

uint32_t sco_paragraph_break(const sco_paragraph *paragraph, uint32_t start, float width,
                             uint32_t *next)
{
    const uint32_t *characters = paragraph->characters.items;
    uint32_t count = (uint32_t)paragraph->characters.count;
    uint32_t end = start;
    uint32_t last_space = start;
    for (float taken = 0; end < count; end++) {
        const sco_character_style *style = &paragraph->styles.items[end];
        bool is_space = characters[end] == ' ';
        if (is_space && end > start && characters[end - 1] != ' ')
            last_space = end;
        taken += style->advance;
        if (taken > width && !is_space && style->starts_glyph && end > start)
            break;
    }
    if (end < count && last_space > start)
        end = last_space;
    for (*next = end; *next < count && characters[*next] == ' ';)
        ++*next;
    return end;
}
