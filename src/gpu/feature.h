/* The optional features: their names, the extensions behind them, and switching them off. */
#pragma once

#include <scoria/gpu.h>

/* Each device extension that it needs in turn, and then NULL. */
const char *sco_feature_extension(uint64_t feature, size_t index);

/* The sco_feature bits named in a list such as SCORIA_DISABLE holds. `list` may be NULL. */
uint64_t sco_features_parse(sco_host *host, const char *list);
