/* The target for text: converting it to UTF-8, telling its format, and showing it safely. */
#include <jansson.h>
#include <string.h>

#include "base/text.h"
#include "fuzz/bare_load.h"
#include "fuzz/targets.h"
#include "import/detect.h"
#include "import/encoding.h"

#define ADD_LITERAL(text) fuzz_add_bytes(text, sizeof(text) - 1)

static void seed(void)
{
    ADD_LITERAL("\xef\xbb\xbfv 1 \"\xc3\xa9\\ \xe2\x82\xac \xf0\x9f\x8c\x8b\n");
    ADD_LITERAL(" solid caf\xe9 \x80\x9b\x1b[0m\r\nfacet ");
    ADD_LITERAL("\xff\xfe{\0\x3c\xd8\x0b\xdf\xac\x20");
    ADD_LITERAL("\0<\0C\0\xe9");
    ADD_LITERAL("\0\0\xfe\xff\0\0\0v\0\1\xf3\x0b");
}

/* Jansson is the independent judge of what is UTF-8, and of what is a JSON string. */
static void check_conversion(sco_loader *loader, sco_bytes text)
{
    json_t *before = json_stringn(text.data, text.size);
    sco_bytes converted = text;
    assert_true(sco_decode_legacy(loader, &converted));
    assert_int_equal(((const char *)converted.data)[converted.size], 0);
    json_t *after = json_stringn(converted.data, converted.size);
    assert_non_null(after);
    assert_true(!before || json_equal(before, after));
    json_decref(before);
    json_decref(after);
}

static void check_showing(sco_loader *loader, const char *name)
{
    assert_printable(sco_loader_name(loader, name));
    sco_text quoted = {.host = loader->host};
    sco_text_quote(&quoted, name);
    assert_printable(quoted.bytes.items);
    json_t *string = json_loads(quoted.bytes.items, JSON_DECODE_ANY, NULL);
    assert_true(json_is_string(string));
    json_decref(string);
    sco_text_finish(&quoted);
}

static bool run(const uint8_t *data, size_t size)
{
    bare_load load;
    sco_bytes text = bare_load_begin(&load, data, size);
    check_showing(&load.loader, text.data);
    bool ok = sco_decode_unicode(&load.loader, &text, NULL);
    if (ok) {
        check_conversion(&load.loader, text);
        sco_detect_model_format("no extension", text);
    }
    return bare_load_end(&load, ok);
}

const fuzz_target fuzz_encodings = {
    "encodings", seed, run,
    .words = "\xff\xfe|\xfe\xff|\xef\xbb\xbf|\xed\xa0\x80|\xf4\x90\x80\x80|\xc0\x80|\xc2\x9b"};
