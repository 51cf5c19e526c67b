#include "import/paths.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "import/encoding.h"

enum {
    MAX_NAME = 3 * NAME_MAX, /* with every byte escaped */
    MAX_PARTS = 32,          /* of a path that is worth respelling, which takes a search for each */
};

typedef struct folded_name {
    uint32_t characters[2 * MAX_NAME];
    size_t count;
} folded_name;

/* Of Latin, Greek and Cyrillic. The C library would follow the locale. */
static uint32_t lower_case(uint32_t code)
{
    bool is_upper = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde) ||
                    (code >= 0x391 && code <= 0x3a9) || (code >= 0x410 && code <= 0x42f);
    return is_upper ? code + 32 : code;
}

/* macOS stores an accent as a character of its own, after the letter. */
static void add_decomposed(folded_name *folded, uint32_t code)
{
    static const char letters[] = "aaaaaa ceeeeiiii nooooo  uuuuy y";
    static const uint8_t accents[32] = {0, 1, 2, 3, 8, 10, 0, 39, 0, 1, 2, 8, 0, 1, 2, 8,
                                        0, 3, 0, 1, 2, 3,  8, 0,  0, 0, 1, 2, 8, 1, 0, 8};
    if (code >= 0xe0 && code <= 0xff && letters[code - 0xe0] != ' ') {
        folded->characters[folded->count++] = (uint8_t)letters[code - 0xe0];
        code = 0x300u + accents[code - 0xe0];
    }
    folded->characters[folded->count++] = code;
}

static void fold(const char *name, folded_name *folded)
{
    char plain[MAX_NAME + 1] = {0};
    for (size_t size = 0; *name && size < MAX_NAME; size++) {
        bool is_escape = name[0] == '%' && isxdigit((uint8_t)name[1]) && isxdigit((uint8_t)name[2]);
        plain[size] = (char)(is_escape ? strtol((char[]){name[1], name[2], 0}, NULL, 16) : *name);
        name += is_escape ? 3 : 1;
    }
    folded->count = 0;
    for (const char *at = plain; *at;)
        add_decomposed(folded, lower_case(sco_next_character(&at)));
}

/* `path` ends with a name at `start`, which is replaced. */
static sco_path_match match_last_part(const sco_folder *within, char path[PATH_MAX], size_t start)
{
    /* A path may pass outside on its way in. */
    int failure = sco_folder_probe(within, path);
    if (!failure || failure == SCO_OUTSIDE)
        return SCO_PATH_FOUND;
    folded_name wanted;
    fold(path + start, &wanted);
    path[start] = '\0';
    DIR *folder = sco_folder_list(within, start ? path : ".");
    if (!folder)
        return SCO_PATH_MISSING;

    size_t matches = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        folded_name found;
        fold(entry->d_name, &found);
        if (found.count == wanted.count && start + strlen(entry->d_name) < PATH_MAX &&
            memcmp(found.characters, wanted.characters, found.count * sizeof(uint32_t)) == 0) {
            memcpy(path + start, entry->d_name, strlen(entry->d_name) + 1);
            matches++;
        }
    }
    closedir(folder);
    if (matches > 1)
        return SCO_PATH_AMBIGUOUS;
    return matches ? SCO_PATH_FOUND : SCO_PATH_MISSING;
}

sco_path_match sco_match_path(const sco_folder *within, char path[PATH_MAX], size_t start)
{
    if (sco_folder_probe(within, path) == 0)
        return SCO_PATH_FOUND;
    int part_count = 0;
    char given[PATH_MAX];
    snprintf(given, sizeof given, "%s", path + start);
    for (const char *part = given; *part;) {
        size_t slashes = strspn(part, "/");
        size_t length = slashes + strcspn(part + slashes, "/");
        if (start + length >= PATH_MAX || ++part_count > MAX_PARTS)
            return SCO_PATH_MISSING;
        memcpy(path + start, part, length);
        path[start + length] = '\0';
        sco_path_match match = match_last_part(within, path, start + slashes);
        if (match != SCO_PATH_FOUND)
            return match;
        start = strlen(path);
        part += length;
    }
    return sco_folder_probe(within, path) == SCO_OUTSIDE ? SCO_PATH_MISSING : SCO_PATH_FOUND;
}
