/* Finding junk in the arrays of text FBX and of COLLADA. */
#include "import/assimp/assimp.h"
#include "import/text/scanner.h"

static bool check_number(sco_scanner *scanner)
{
    return sco_scan_is_number(scanner) || sco_scan_fail(scanner, "is not a number");
}

/* Returns whether an array is open after this line. Strings and comments may hold anything. */
static bool check_fbx_line(sco_scanner *scanner, bool in_array)
{
    do {
        const char *word = scanner->word;
        if (*word == ';' || (!in_array && memchr(word, '"', scanner->length)))
            break;
        if (scanner->length >= 2 && memcmp(word, "a:", 2) == 0) {
            in_array = true;
            scanner->length = 2;
        } else if (in_array && *word == '}') {
            in_array = false;
        } else if (in_array) {
            const char *brace = memchr(word, '}', scanner->length);
            scanner->length = brace ? (size_t)(brace - word) : scanner->length;
            check_number(scanner);
        } else if (sco_scan_has_control(scanner)) {
            sco_scan_fail(scanner, "has a control character");
        }
    } while (!scanner->failure.what && sco_scan_word(scanner));
    return in_array;
}

bool sco_check_fbx_text(sco_loader *loader, sco_bytes text)
{
    sco_scanner scanner = sco_scan_begin(loader, text);
    scanner.separators = ",";
    for (bool in_array = false; sco_scan_line(&scanner);)
        in_array = check_fbx_line(&scanner, in_array);
    return sco_scan_end(&scanner);
}

/* Zeros and Ctrl-Z pad the ends of some files. */
static bool is_blank(char character)
{
    return (uint8_t)character <= ' ';
}

bool sco_tidy_lines(sco_loader *loader, sco_bytes *text)
{
    char *tidy = sco_loader_scratch(loader, text->size + 2, 1);
    if (!tidy)
        return false;
    char *out = tidy;
    for (const char *at = text->data, *end = at + text->size; at < end;) {
        if (is_blank(*at)) {
            at++;
            continue;
        }
        for (; at < end && !sco_is_line_end(*at); at++)
            *out++ = (char)(is_blank(*at) ? ' ' : *at);
        while (out[-1] == ' ')
            out--;
        *out++ = '\n';
    }
    *text = (sco_bytes){tidy, (size_t)(out - tidy)};
    return true;
}

/* Checks from `start` up to the next tag. */
static void check_contents(const sco_scanner *file, const char *start, bool is_whole)
{
    sco_scanner scanner = *file;
    scanner.word = start;
    scanner.length = 0;
    scanner.end = memchr(start, '<', (size_t)(file->end - start));
    scanner.ends_mid_line = false;
    while (scanner.end && (sco_scan_word(&scanner) || sco_scan_line(&scanner))) {
        if (!is_whole)
            check_number(&scanner);
        else if (!sco_scan_is_integer(&scanner))
            sco_scan_fail(&scanner, "is not a whole number");
    }
    sco_scan_end(&scanner);
}

/* Faults in the XML itself are for its parser to find. */
bool sco_check_collada_text(sco_loader *loader, sco_bytes text)
{
    sco_scanner tag = sco_scan_begin(loader, text);
    const char *at = tag.start;
    while (at && !loader->failed && (at = memchr(at, '<', (size_t)(tag.end - at)))) {
        tag.word = ++at;
        tag.length = strcspn(at, " \t\r\n>");
        bool is_cdata = strncmp(at, "![CDATA[", 8) == 0;
        const char *close = strncmp(at, "!--", 3) == 0 ? "-->" : ">";
        at = memmem(at, (size_t)(tag.end - at), is_cdata ? "]]>" : close,
                    is_cdata ? 3 : strlen(close));
        if (!at || at[-1] == '/')
            continue;
        bool is_whole = sco_scan_is(&tag, "p v vcount");
        if (is_whole || sco_scan_is(&tag, "float_array matrix bind_shape_matrix translate rotate"))
            check_contents(&tag, at + 1, is_whole);
    }
    return !loader->failed;
}
