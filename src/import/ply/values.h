/* Reading a PLY body's values, in any encoding. A false result leaves its cause in the cursor. */
#pragma once

#include <string.h>

#include "import/ply/ply.h"

/* Each row of text is a line. */
static inline bool sco_ply_begin_row(sco_ply_cursor *cursor)
{
    if (cursor->encoding != SCO_PLY_TEXT)
        return true;
    cursor->is_cut_off = !sco_scan_line(&cursor->scanner);
    cursor->scanner.length = 0; /* so that the first word is the next */
    return !cursor->is_cut_off;
}

static inline void sco_ply_end_row(sco_ply_cursor *cursor)
{
    if (cursor->encoding == SCO_PLY_TEXT && sco_scan_word(&cursor->scanner))
        sco_scan_doubt(&cursor->scanner, "is more than the header announces, and is left out");
}

static inline bool sco_ply_read_text(sco_scanner *scanner, sco_ply_type type, double *value)
{
    if (type >= SCO_PLY_FLOAT32)
        return sco_scan_number(scanner, value) || sco_scan_fail_number(scanner);
    int64_t whole;
    if (!sco_scan_integer(scanner, &whole))
        return sco_scan_fail(scanner,
                             scanner->length ? "is not a whole number" : "has too few numbers");
    *value = (double)whole;
    bool is_signed = type % 2 == 0;
    return whole >= 0 || is_signed || sco_scan_fail(scanner, "has a sign, but its type has none");
}

static inline double sco_ply_decode(const char *at, sco_ply_type type, bool is_big_endian)
{
    union {
        uint16_t u16;
        uint32_t u32;
        uint64_t u64;
        float f32;
        double f64;
    } bits;
    bool swaps = is_big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    switch (sco_ply_type_size(type)) {
    case 1:
        return type == SCO_PLY_INT8 ? (double)(int8_t)*at : (double)(uint8_t)*at;
    case 2:
        memcpy(&bits.u16, at, 2);
        bits.u16 = swaps ? __builtin_bswap16(bits.u16) : bits.u16;
        return type == SCO_PLY_INT16 ? (double)(int16_t)bits.u16 : (double)bits.u16;
    case 4:
        memcpy(&bits.u32, at, 4);
        bits.u32 = swaps ? __builtin_bswap32(bits.u32) : bits.u32;
        if (type == SCO_PLY_FLOAT32)
            return bits.f32;
        return type == SCO_PLY_INT32 ? (double)(int32_t)bits.u32 : (double)bits.u32;
    default:
        memcpy(&bits.u64, at, 8);
        bits.u64 = swaps ? __builtin_bswap64(bits.u64) : bits.u64;
        if (type == SCO_PLY_FLOAT64)
            return bits.f64;
        return type == SCO_PLY_INT64 ? (double)(int64_t)bits.u64 : (double)bits.u64;
    }
}

static inline bool sco_ply_skip_bytes(sco_ply_cursor *cursor, size_t count, size_t size)
{
    cursor->is_cut_off = sco_saturating_multiply(count, size) > (size_t)(cursor->end - cursor->at);
    cursor->at += cursor->is_cut_off ? 0 : count * size;
    return !cursor->is_cut_off;
}

static inline bool sco_ply_read(sco_ply_cursor *cursor, sco_ply_type type, double *value)
{
    if (cursor->encoding == SCO_PLY_TEXT)
        return sco_ply_read_text(&cursor->scanner, type, value);
    const char *at = cursor->at;
    if (!sco_ply_skip_bytes(cursor, 1, sco_ply_type_size(type)))
        return false;
    *value = sco_ply_decode(at, type, cursor->encoding == SCO_PLY_BIG_ENDIAN);
    return true;
}

/* How many values of the property follow. */
static inline bool sco_ply_read_count(sco_ply_cursor *cursor, const sco_ply_property *property,
                                      size_t *count)
{
    double value = 1;
    if (property->is_list && cursor->encoding == SCO_PLY_TEXT) {
        int64_t whole;
        if (!sco_scan_integer(&cursor->scanner, &whole) || whole < 0)
            return sco_scan_fail(&cursor->scanner,
                                 cursor->scanner.length ? "is not a count" : "lacks a count");
        value = (double)whole;
    } else if (property->is_list && !sco_ply_read(cursor, property->count_type, &value)) {
        return false;
    }
    /* No file is long enough for the stand-in, so a senseless count fails on its values. */
    *count = value >= 0 && value < UINT32_MAX ? (uint32_t)value : SIZE_MAX;
    return true;
}

static inline bool sco_ply_skip(sco_ply_cursor *cursor, sco_ply_type type, size_t count)
{
    if (cursor->encoding != SCO_PLY_TEXT)
        return sco_ply_skip_bytes(cursor, count, sco_ply_type_size(type));
    for (double unused; count; count--) {
        if (!sco_ply_read_text(&cursor->scanner, type, &unused))
            return false;
    }
    return true;
}

/* Reads a property of one value into its role's place, and skips any other. */
static inline bool sco_ply_read_property(sco_ply_cursor *cursor, const sco_ply_property *property,
                                         double by_role[SCO_PLY_UNUSED])
{
    size_t count;
    if (property->role < SCO_PLY_UNUSED)
        return sco_ply_read(cursor, property->type, &by_role[property->role]);
    return sco_ply_read_count(cursor, property, &count) &&
           sco_ply_skip(cursor, property->type, count);
}

/* A list of triangle strips, in which -1 starts another. Zeroed is ready. */
typedef struct sco_ply_strip {
    size_t length; /* so far */
    double last[2];
} sco_ply_strip;

/* Whether the index completes a triangle. Those that only join two strips do not count. */
static inline bool sco_ply_extend_strip(sco_ply_strip *strip, double index, double triangle[3])
{
    bool is_odd = strip->length % 2;
    triangle[0] = strip->last[is_odd];
    triangle[1] = strip->last[!is_odd];
    triangle[2] = index;
    bool is_restart = index == -1 || index == UINT32_MAX;
    *strip = (sco_ply_strip){is_restart ? 0 : strip->length + 1, {strip->last[1], index}};
    return strip->length >= 3 && triangle[0] != triangle[1] && triangle[0] != index &&
           triangle[1] != index;
}
