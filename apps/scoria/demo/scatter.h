/* What there can be any number of. */
#pragma once

#include "demo.h"
#include "mesh.h"

enum {
    PEBBLE_KINDS = 4
};

bool scatter_pebbles(const demo_extras_desc *desc, demo_mesh shapes[PEBBLE_KINDS],
                     sco_error *error);
bool scatter_lamps(const demo_extras_desc *desc, sco_error *error);
