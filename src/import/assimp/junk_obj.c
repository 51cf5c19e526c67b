/* Finding junk in OBJ and MTL, and an OBJ file that stops in the middle of a statement. */
#include <ctype.h>
#include <strings.h>

#include "import/assimp/scanner.h"

static bool check_numbers(sco_scanner *scanner, size_t least)
{
    size_t count = 0;
    for (; sco_scan_word(scanner); count++) {
        if (!sco_scan_is_number(scanner))
            return sco_scan_fail(scanner, "is not a number");
    }
    return count >= least || sco_scan_fail(scanner, "has too few numbers");
}

static void check_name(sco_scanner *scanner)
{
    size_t count = 0;
    for (; sco_scan_word(scanner); count++) {
        if (sco_scan_has_control(scanner))
            sco_scan_fail(scanner, "has a control character");
    }
    if (!count && sco_scan_is_at_cut(scanner))
        sco_scan_fail(scanner, "has no name");
}

/* A bit for each index that v/vt/vn has, or 0 if the word is something else. */
static unsigned corner_form(const sco_scanner *scanner)
{
    unsigned form = 0;
    sco_scanner part;
    part.word = scanner->word;
    const char *end = scanner->word + scanner->length;
    for (unsigned bit = 1; bit <= 4; bit *= 2, part.word += part.length + 1) {
        const char *slash = memchr(part.word, '/', (size_t)(end - part.word));
        part.length = (size_t)((slash ? slash : end) - part.word);
        if (sco_scan_is_integer(&part))
            form |= bit;
        else if (part.length || bit == 1)
            return 0;
        if (!slash)
            return form;
    }
    return 0;
}

/* Some programs write faces of two corners, or mix forms, so those tell only at the very end. */
static bool check_corners(sco_scanner *scanner, size_t least)
{
    unsigned first = 0;
    unsigned last = 0;
    size_t count = 0;
    for (; sco_scan_word(scanner); count++) {
        last = corner_form(scanner);
        if (!last)
            return sco_scan_fail(scanner, "is not an index");
        first = SCO_OR(first, last);
    }
    if (sco_scan_is_at_cut(scanner) && (count < least || last != first))
        return sco_scan_fail(scanner, "has too few indices");
    if (count < least)
        sco_scan_doubt(scanner, "has too few corners");
    return true;
}

static bool starts_a_statement(const sco_scanner *scanner)
{
    return scanner->length < 6 && (strncasecmp(scanner->word, "usemtl", scanner->length) == 0 ||
                                   strncasecmp(scanner->word, "mtllib", scanner->length) == 0);
}

/* Leaving out a vertex would give every later one the wrong number. */
static bool is_spoiled_vertex(const sco_scanner *scanner)
{
    sco_scanner ahead = *scanner;
    if (sco_scan_is(scanner, "curv") || !sco_scan_word(&ahead) || !sco_scan_is_number(&ahead))
        return false;
    const char *end = scanner->word + scanner->length;
    const char *mark = memrchr(scanner->word, 'v', scanner->length);
    if (!mark)
        return false;
    mark += 1 + (mark[1] == 't' || mark[1] == 'n');
    return mark == end || !isalpha((uint8_t)*mark);
}

static void check_obj_statement(sco_scanner *scanner)
{
    if (sco_scan_is(scanner, "v vn"))
        check_numbers(scanner, 3);
    else if (sco_scan_is(scanner, "f"))
        check_corners(scanner, 3);
    else if (sco_scan_is(scanner, "vt"))
        check_numbers(scanner, 1);
    else if (sco_scan_is(scanner, "l p"))
        check_corners(scanner, sco_scan_is(scanner, "l") ? 2 : 1);
    else if (sco_scan_is(scanner, "usemtl mtllib"))
        check_name(scanner);
    else if (sco_scan_has_control(scanner))
        sco_scan_fail(scanner, "has a control character");
    else if (is_spoiled_vertex(scanner) ||
             (starts_a_statement(scanner) && sco_scan_is_at_cut(scanner)))
        sco_scan_fail(scanner, "is not a statement");
    else if (!sco_scan_is(scanner, "g o s mg vp usemap maplib lod bevel c_interp d_interp "
                                   "shadow_obj trace_obj"))
        sco_scan_doubt(scanner, "is not a statement that can be read, and is left out");
}

bool sco_check_obj_text(sco_loader *loader, sco_bytes text)
{
    sco_scanner scanner = sco_scan_begin(loader, text);
    scanner.is_wavefront = true;
    while (sco_scan_line(&scanner))
        check_obj_statement(&scanner);
    return sco_scan_end(&scanner);
}

static void check_mtl_values(sco_scanner *scanner)
{
    sco_scanner ahead = *scanner;
    if (sco_scan_word(&ahead) && sco_scan_is(&ahead, "-halo xyz"))
        sco_scan_word(scanner);
    check_numbers(scanner, 1);
}

bool sco_check_mtl_text(sco_loader *loader, sco_bytes text, const char *library)
{
    sco_scanner scanner = sco_scan_begin(loader, text);
    scanner.is_wavefront = true;
    scanner.library = library;
    while (sco_scan_line(&scanner)) {
        bool is_map = scanner.length > 4 && strncasecmp(scanner.word, "map_", 4) == 0;
        if (sco_scan_has_control(&scanner))
            sco_scan_fail(&scanner, "has a control character");
        else if (sco_scan_is(&scanner, "Kd Ke Ns d Tr Pr Pm"))
            check_mtl_values(&scanner);
        else if (is_map || sco_scan_is(&scanner, "newmtl norm bump"))
            check_name(&scanner);
        else if (!sco_scan_is(&scanner, "Ka Ks Km Kt Tf Ni illum sharpness refl disp decal Ps Pc "
                                        "Pcr aniso anisor"))
            sco_scan_doubt(&scanner, "is not a statement that can be read, and is left out");
    }
    return sco_scan_end(&scanner);
}
