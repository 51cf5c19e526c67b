#include "import/encoding.h"

#include <iconv.h>
#include <string.h>

#include "base/error.h"

static uint32_t from_windows_1252(uint8_t byte)
{
    /* Outside this range it equals Unicode. */
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
    };
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

uint32_t sco_next_character(const char **text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *at = (const uint8_t *)(*text)++;
    if (*at < 0xc2 || *at > 0xf4)
        return from_windows_1252(*at);
    int more = 1 + (*at >= 0xe0) + (*at >= 0xf0);
    uint32_t code = *at & 0x3fu >> more;
    for (int i = 1; i <= more; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return from_windows_1252(*at);
        code = code << 6 | (at[i] & 0x3f);
    }
    if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
        return from_windows_1252(*at);
    *text += more;
    return code;
}

/* Returns the size as UTF-8, and writes that unless `out` is NULL. */
static size_t convert_legacy(sco_bytes text, uint8_t *out)
{
    size_t size = 0;
    for (const char *at = text.data, *end = at + text.size; at < end;) {
        const char *start = at;
        uint32_t code = sco_next_character(&at);
        size_t length = 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
        if (out && length == (size_t)(at - start)) {
            memcpy(out + size, start, length);
        } else if (out) {
            for (size_t i = length - 1; i > 0; i--, code >>= 6)
                out[size + i] = (uint8_t)(0x80 | (code & 0x3f));
            out[size] = (uint8_t)((length == 2 ? 0xc0 : 0xe0) | code);
        }
        size += length;
    }
    return size;
}

static bool is_ascii(sco_bytes text)
{
    uint8_t bits = 0;
    for (size_t i = 0; i < text.size; i++)
        bits |= ((const uint8_t *)text.data)[i];
    return bits < 0x80;
}

bool sco_decode_legacy(sco_loader *loader, sco_bytes *text)
{
    size_t size = is_ascii(*text) ? text->size : convert_legacy(*text, NULL);
    if (size == text->size)
        return true;
    uint8_t *converted = sco_loader_scratch(loader, size + 1, 1);
    if (converted)
        *text = (sco_bytes){converted, convert_legacy(*text, converted)};
    return converted != NULL;
}

static bool starts_with(sco_bytes bytes, const char *mark, size_t size)
{
    return bytes.size >= size && memcmp(bytes.data, mark, size) == 0;
}

/* Every text format starts with ASCII, and none has a zero character, as binary headers do. */
static bool is_unmarked_utf16(sco_bytes text, size_t high_byte)
{
    const uint8_t *data = text.data;
    if (text.size < 4 || data[high_byte] || data[2 + high_byte])
        return false;
    for (size_t i = 0; i + 1 < text.size; i += 2) {
        if (!data[i] && !data[i + 1])
            return false;
    }
    return true;
}

static const char *find_wide_encoding(sco_bytes text)
{
    if (starts_with(text, "\xff\xfe\0\0", 4) || starts_with(text, "\0\0\xfe\xff", 4))
        return "UTF-32";
    if (starts_with(text, "\xff\xfe", 2) || starts_with(text, "\xfe\xff", 2))
        return "UTF-16";
    if (is_unmarked_utf16(text, 1))
        return "UTF-16LE";
    return is_unmarked_utf16(text, 0) ? "UTF-16BE" : NULL;
}

#define DAMAGED "is damaged or cut-off %s text"

static bool convert_wide(sco_loader *loader, const char *encoding, sco_bytes *text,
                         sco_error *damage)
{
    size_t capacity = text->size / 2 * 3; /* two bytes become three at most */
    char *converted = sco_loader_scratch(loader, capacity + 1, 1);
    if (!converted)
        return false;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return sco_loader_fail(loader, SCO_ERROR_UNSUPPORTED,
                               "is %s text, which the C library cannot convert", encoding);

    char *in = (char *)text->data;
    char *out = converted;
    size_t in_left = text->size;
    bool ok = iconv(converter, &in, &in_left, &out, &capacity) != (size_t)-1;
    iconv_close(converter);
    *text = (sco_bytes){converted, (size_t)(out - converted)};
    if (!ok && damage)
        return sco_fail(damage, SCO_ERROR_FORMAT, DAMAGED, encoding);
    return ok || sco_loader_fail(loader, SCO_ERROR_FORMAT, DAMAGED, encoding);
}

bool sco_decode_unicode(sco_loader *loader, sco_bytes *text, sco_error *damage)
{
    const char *encoding = find_wide_encoding(*text);
    if (encoding && !convert_wide(loader, encoding, text, damage))
        return false;
    while (starts_with(*text, "\xef\xbb\xbf", 3))
        *text = (sco_bytes){(const char *)text->data + 3, text->size - 3};
    return true;
}
