/* OBJ, as Assimp needs it: with one material library, named first, and vertices all alike. */
#include "base/hash.h"
#include "import/assimp/lines.h"
#include "import/encoding.h"

static size_t count_words(const char *words)
{
    size_t count = 0;
    for (; *words != '\n' && *words != '#'; words = sco_next_word(words))
        count++;
    return count;
}

static bool is_vertex(const char *line)
{
    return (line[0] == 'v' || line[0] == 'V') && line[1] == ' ';
}

/* Reads the libraries and chooses the origin. Returns whether any vertex has a colour. */
static bool survey(sco_assimp *assimp, const char *text)
{
    sco_lines materials = {.loader = assimp->loader};
    sco_origin_search search = {0};
    bool is_searching = true;
    bool has_colors = false;
    sco_map seen = {0};
    for (const char *line = text; *line; line = sco_next_line(line)) {
        if (is_vertex(line)) {
            is_searching = is_searching && sco_origin_consider_text(&search, sco_next_word(line));
            has_colors = has_colors || count_words(line) >= 7;
        } else if (sco_is_word(line, "mtllib")) {
            uint64_t key = sco_hash(line, sco_line_length(line), 0);
            if (sco_map_get(&seen, key))
                continue;
            if (!sco_map_put(assimp->loader->host, &seen, key, assimp))
                sco_loader_fail_memory(assimp->loader);
            sco_add_material_libraries(&materials, sco_next_word(line));
        }
    }
    sco_map_finish(assimp->loader->host, &seen);
    sco_origin_choose(assimp, &search);
    sco_lines_finish(&materials, &assimp->materials);
    return has_colors;
}

static void add_vertex(sco_lines *lines, const sco_assimp *assimp, const char *words,
                       bool has_colors)
{
    sco_lines_add_text(lines, "v");
    words = sco_lines_add_position(lines, assimp, words);
    if (has_colors)
        sco_lines_add_numbers(lines, count_words(words) >= 3 ? words : "1 1 1\n", 3);
}

static void add_statement(sco_lines *lines, const char *line)
{
    static const char *const numeric[] = {"f", "vt", "vn", "l", "p"};
    for (size_t i = 0; i < SCO_COUNT(numeric); i++) {
        if (!sco_is_word(line, numeric[i]))
            continue;
        sco_lines_add_text(lines, numeric[i]);
        bool is_uv = strcmp(numeric[i], "vt") == 0;
        if (sco_lines_add_numbers(lines, sco_next_word(line), is_uv ? 2 : SIZE_MAX) == 1 && is_uv)
            sco_lines_add_text(lines, " 0");
        return;
    }
    /* Assimp goes by the first letter, so it must not see what it does not know. */
    if (sco_is_word(line, "usemtl") || sco_is_word(line, "g") || sco_is_word(line, "o"))
        sco_lines_add(lines, line, sco_line_length(line));
}

static uint64_t hash_name(const char *line)
{
    return sco_hash(sco_next_word(line), sco_line_length(sco_next_word(line)), 0);
}

/* Assimp makes up a grey material for a name that it does not know. */
static void check_material_names(sco_assimp *assimp, const char *text)
{
    sco_loader *loader = assimp->loader;
    sco_map names = {0};
    for (const char *line = assimp->materials.data; *line; line = sco_next_line(line)) {
        if (sco_is_word(line, "newmtl") &&
            !sco_map_put(loader->host, &names, hash_name(line), assimp))
            sco_loader_fail_memory(loader);
    }
    for (const char *line = text; *line && !loader->failed; line = sco_next_line(line)) {
        if (!sco_is_word(line, "usemtl") || sco_map_get(&names, hash_name(line)))
            continue;
        const char *name = sco_next_word(line);
        /* Blender writes these for faces that have no material. */
        if (*name == '\n' || sco_is_word(name, "(null)") || sco_is_word(name, "None"))
            continue;
        sco_loader_warn(loader, "no library has the material \"%.*s\"",
                        (int)SCO_MIN(sco_line_length(name), 60), name);
        break;
    }
    sco_map_finish(loader->host, &names);
}

bool sco_mend_obj(sco_assimp *assimp, sco_bytes *bytes)
{
    sco_loader *loader = assimp->loader;
    if (!sco_decode_legacy(loader, bytes) || !sco_tidy_lines(loader, bytes, '#'))
        return false;
    bool has_colors = survey(assimp, bytes->data);
    if (!loader->failed && assimp->materials.size)
        check_material_names(assimp, bytes->data);

    sco_lines lines = {.loader = loader};
    sco_lines_add_text(&lines, assimp->materials.size ? "mtllib " SCO_MATERIALS_NAME "\n"
                                                      : "# Assimp refuses very short files.\n");
    for (const char *line = bytes->data; *line && !loader->failed; line = sco_next_line(line)) {
        if (is_vertex(line))
            add_vertex(&lines, assimp, sco_next_word(line), has_colors);
        else
            add_statement(&lines, line);
        sco_lines_add(&lines, "\n", 1);
    }
    return sco_lines_finish(&lines, bytes);
}
