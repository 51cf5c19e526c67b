/* What there can be any number of. */
#pragma once

#include "demo.h"

bool scatter_pebbles(const demo_extras_desc *desc, sco_error *error);
bool scatter_lamps(const demo_extras_desc *desc, sco_error *error);
