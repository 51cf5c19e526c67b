/* The optional features: their names, the extensions behind them, and switching them off. */
#pragma once

#include <scoria/gpu.h>

/* The device extension that a feature needs, or NULL. */
const char *sco_feature_extension(uint64_t feature);

/* The sco_feature bits named in a list such as SCORIA_DISABLE holds. `list` may be NULL. */
uint64_t sco_features_parse(sco_host *host, const char *list);
