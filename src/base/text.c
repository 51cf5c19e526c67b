#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"

/* Line and paragraph separators, and the controls that reorder the text after them. */
static bool is_layout_control(uint32_t code)
{
    return (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

/* The length of the printable UTF-8 character at `at`, or 0 if there is none. */
static size_t printable_length(const unsigned char *at)
{
    if (at[0] < 0x80)
        return at[0] >= 0x20 && at[0] != 0x7f;
    if (at[0] < 0xc2 || at[0] > 0xf4)
        return 0;

    size_t length = 2 + (size_t)(at[0] >= 0xe0) + (size_t)(at[0] >= 0xf0);
    uint32_t code = at[0] & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3f);
    }
    /* Two-byte codes below 0xa0 are the C1 controls, which terminals obey. */
    static const uint32_t lowest[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    bool is_valid = code >= lowest[length] && code <= 0x10ffff && !is_surrogate;
    return is_valid && !is_layout_control(code) ? length : 0;
}

static char stand_in(char byte)
{
    return byte == '\n' || byte == '\r' || byte == '\t' ? ' ' : '?';
}

void sco_make_printable(char *text)
{
    while (*text) {
        size_t length = printable_length((const unsigned char *)text);
        if (!length)
            *text = stand_in(*text);
        text += SCO_OR(length, 1);
    }
}

static bool make_room(sco_text *text, size_t more)
{
    if (!text->failed)
        text->failed = !sco_array_reserve(text->host, &text->bytes, text->bytes.count + more + 1);
    return !text->failed;
}

void sco_text_print(sco_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0 || !make_room(text, (size_t)length))
        return;

    va_start(arguments, format);
    vsnprintf(text->bytes.items + text->bytes.count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->bytes.count += (size_t)length;
}

static void quote(sco_text *text, const char *name, bool has_entities)
{
    if (!make_room(text, sizeof "&amp;" * strlen(name) + 2))
        return;
    char *start = text->bytes.items + text->bytes.count;
    char *end = start;
    *end++ = '"';
    for (; *name; name++) {
        if (*name == '"' || *name == '\\')
            *end++ = '\\';
        *end++ = *name;
        if (*name == '&' && has_entities)
            end += sprintf(end, "amp;");
    }
    *end++ = '"';
    *end = '\0';
    sco_make_printable(start);
    text->bytes.count += (size_t)(end - start);
}

void sco_text_quote(sco_text *text, const char *name)
{
    quote(text, name, false);
}

void sco_text_quote_dot(sco_text *text, const char *name)
{
    quote(text, name, true);
}

bool sco_text_save(const sco_text *text, const char *path, sco_error *error)
{
    if (text->failed)
        return sco_fail_memory(error);
    return sco_file_write(path, &(sco_bytes){text->bytes.items, text->bytes.count}, 1, error);
}

void sco_text_finish(sco_text *text)
{
    sco_array_free(text->host, &text->bytes);
}
