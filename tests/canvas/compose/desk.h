/* A composer, fresh for each test, that draws into the easel's target. */
#pragma once

#include "canvas/easel.h"

#include <scoria/compose.h>
#include <scoria/stats.h>

extern sco_composer *composer;
extern sco_pipeline spread_filter; /* see spread.comp */

int open_desk(void **state);
int close_desk(void **state);
#define desk_test(test) cmocka_unit_test_setup_teardown(test, open_desk, close_desk)

#define begin(...) \
    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = SIDE, .height = SIDE, __VA_ARGS__))
#define layer(...) sco_composer_add(composer, SCO_LAYER_DESC(__VA_ARGS__))
#define BLACK sco_rgba(0x000000ff)

/* Ends the list and draws it, by default into `target`. Returns the bounds of the damage. */
#define compose(...) compose_with(SCO_COMPOSE_DESC(__VA_ARGS__))
sco_rect compose_with(sco_compose_desc *desc);
extern sco_stats composed; /* of that frame */
const uint8_t *pixel(int x, int y);

/* RGBA8, and able to be copied. Each texel is opaque, and made by `pattern_at`. */
sco_image make_pattern(uint32_t width, uint32_t height);
static inline uint32_t pattern_at(int x, int y)
{
    return 0xff000000u | (uint32_t)(x * 37 + y * 101) % 256 << 16 | (uint32_t)y * 4 << 8 |
           (uint32_t)x * 4;
}
#define assert_texel(x, y, from_x, from_y) \
    assert_int_equal(*(const uint32_t *)pixel(x, y), pattern_at(from_x, from_y))

int test_layers(void);
int test_effects(void);
int test_damage(void);
int test_random_changes(void);
