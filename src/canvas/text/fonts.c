#include "canvas/text/fonts.h"

#include <string.h>

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"

bool sco_fonts_init(sco_fonts *fonts, sco_host *host, sco_error *error)
{
    *fonts = (sco_fonts){.host = host};
    sco_pool_init(&fonts->families, host, sizeof(sco_font_family));
    /* A configuration of our own, as the default one is the whole process's. */
    fonts->config = FcInitLoadConfigAndFonts();
    return (fonts->config && FT_Init_FreeType(&fonts->freetype) == 0) ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED, "fontconfig or FreeType could not be started");
}

static void finish_family(sco_fonts *fonts, sco_font_family *family)
{
    if (family->others)
        FcFontSetDestroy(family->others);
    if (family->pattern)
        FcPatternDestroy(family->pattern);
    sco_map_finish(fonts->host, &family->chosen);
    sco_pool_remove(&fonts->families, family->handle.id);
}

void sco_fonts_finish(sco_fonts *fonts)
{
    sco_font_family *family;
    for (uint64_t id = 0; (family = sco_pool_next(&fonts->families, &id));)
        finish_family(fonts, family);
    if (fonts->freetype)
        FT_Done_FreeType(fonts->freetype); /* and its faces, which read the blobs */
    for (size_t i = 0; i < fonts->faces.capacity; i++) {
        sco_face *face = fonts->faces.entries[i].value;
        if (!face)
            continue;
        hb_font_destroy(face->shaper);
        hb_blob_destroy(face->file);
        sco_free(fonts->host, face);
    }
    if (fonts->config)
        FcConfigDestroy(fonts->config);
    sco_map_finish(fonts->host, &fonts->faces);
    sco_map_finish(fonts->host, &fonts->families_by_desc);
    sco_pool_finish(&fonts->families);
}

static void load_face(sco_fonts *fonts, sco_face *face, const char *path, int index)
{
    face->file = hb_blob_create_from_file_or_fail(path);
    if (!face->file)
        return;
    unsigned size;
    const FT_Byte *bytes = (const FT_Byte *)hb_blob_get_data(face->file, &size);
    hb_face_t *tables = hb_face_create(face->file, index);
    /* HarfBuzz reads only OpenType, and sees no glyphs in older kinds of font. */
    if (hb_face_get_glyph_count(tables) > 0 &&
        FT_New_Memory_Face(fonts->freetype, bytes, size, index, &face->outlines) == 0) {
        face->shaper = hb_font_create(tables);
        face->em = (float)hb_face_get_upem(tables);
    }
    hb_face_destroy(tables);
}

/* A file that is no font is remembered too, as a face with no shaper. NULL when memory is short. */
static sco_face *open_face(sco_fonts *fonts, const char *path, int index)
{
    uint64_t key = sco_hash(path, strlen(path), index);
    sco_face *face = sco_map_get(&fonts->faces, key);
    if (face)
        return face;
    face = SCO_NEW(fonts->host, sco_face);
    if (!face || !sco_map_put(fonts->host, &fonts->faces, key, face)) {
        sco_free(fonts->host, face);
        return NULL;
    }
    face->number = (uint32_t)fonts->faces.count;
    load_face(fonts, face, path, index);
    return face;
}

/* NULL unless it can be used. */
static sco_face *open_match(sco_fonts *fonts, const FcPattern *match)
{
    FcChar8 *path;
    int index = 0;
    if (!match || FcPatternGetString(match, FC_FILE, 0, &path) != FcResultMatch)
        return NULL;
    FcPatternGetInteger(match, FC_INDEX, 0, &index);
    sco_face *face = open_face(fonts, (const char *)path, index);
    return face && face->shaper ? face : NULL;
}

static sco_face *find_among_others(sco_fonts *fonts, sco_font_family *family, uint32_t character,
                                   bool needs_color)
{
    FcResult result;
    if (!family->others)
        family->others = FcFontSort(fonts->config, family->pattern, FcFalse, NULL, &result);
    for (int i = 0; family->others && i < family->others->nfont; i++) {
        const FcPattern *other = family->others->fonts[i];
        FcCharSet *characters;
        FcBool has_color = FcFalse;
        FcPatternGetBool(other, FC_COLOR, 0, &has_color);
        if ((needs_color && !has_color) ||
            FcPatternGetCharSet(other, FC_CHARSET, 0, &characters) != FcResultMatch ||
            !FcCharSetHasChar(characters, character))
            continue;
        sco_face *face = open_match(fonts, other);
        if (face)
            return face;
    }
    return NULL;
}

static bool open_first(sco_fonts *fonts, sco_font_family *family, const char *path,
                       sco_error *error)
{
    if (path) {
        family->first = open_face(fonts, path, 0);
        if (!family->first)
            return sco_fail_memory(error);
        if (!family->first->file)
            return sco_fail(error, SCO_ERROR_IO, "%s: cannot be read", path);
        return family->first->shaper ||
               sco_fail(error, SCO_ERROR_FORMAT, "%s: is not a TrueType or OpenType font", path);
    }
    FcResult result;
    FcPattern *match = FcFontMatch(fonts->config, family->pattern, &result);
    family->first = open_match(fonts, match);
    if (match)
        FcPatternDestroy(match);
    if (!family->first)
        family->first = find_among_others(fonts, family, 'a', false);
    return family->first ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED,
                    "no font was found; install one (on Debian, the package fonts-dejavu-core)");
}

static bool init_family(sco_fonts *fonts, sco_font_family *family, const char *name,
                        const char *path, sco_error *error)
{
    family->pattern = FcNameParse((const FcChar8 *)name);
    if (!family->pattern)
        return sco_fail(error, SCO_ERROR_USAGE, "\"%s\" is not a fontconfig pattern", name);
    FcConfigSubstitute(fonts->config, family->pattern, FcMatchPattern);
    FcDefaultSubstitute(family->pattern);
    return open_first(fonts, family, path, error);
}

sco_font_family *sco_fonts_open(sco_fonts *fonts, const sco_font_desc *desc, sco_error *error)
{
    const char *name = SCO_OR(desc->name, "sans-serif");
    uint64_t key =
        sco_hash(name, strlen(name), desc->path ? sco_hash(desc->path, strlen(desc->path), 0) : 0);
    sco_font_family *family = sco_map_get(&fonts->families_by_desc, key);
    if (family)
        return family;
    sco_font handle;
    family = sco_pool_add(&fonts->families, &handle.id);
    if (!family) {
        sco_fail_memory(error);
        return NULL;
    }
    family->handle = handle;
    if (init_family(fonts, family, name, desc->path, error) &&
        (sco_map_put(fonts->host, &fonts->families_by_desc, key, family) || sco_fail_memory(error)))
        return family;
    finish_family(fonts, family);
    return NULL;
}

sco_font_family *sco_fonts_find(sco_fonts *fonts, sco_font font, sco_error *error)
{
    if (!font.id)
        return sco_fonts_open(fonts, SCO_FONT_DESC(), error);
    sco_font_family *family = sco_pool_get(&fonts->families, font.id);
    if (!family)
        sco_error_set(error, SCO_ERROR_STALE_HANDLE, "the font is not this canvas's");
    return family;
}

sco_face *sco_family_face(sco_fonts *fonts, sco_font_family *family, uint32_t character,
                          bool wants_color)
{
    uint64_t key = (uint64_t)character << 1 | wants_color;
    sco_face *face = sco_map_get(&family->chosen, key);
    if (face)
        return face;
    hb_codepoint_t glyph;
    if (wants_color)
        face = find_among_others(fonts, family, character, true);
    if (!face && !hb_font_get_nominal_glyph(family->first->shaper, character, &glyph))
        face = find_among_others(fonts, family, character, false);
    face = SCO_OR(face, family->first);
    /* With no memory to remember it, it is only found again. */
    (void)sco_map_put(fonts->host, &family->chosen, key, face);
    return face;
}
