/* scoria render, for many models. */
#pragma once

#include "options.h"

bool wants_batch(const cli_settings *settings);
exit_status render_batch(const cli_settings *settings, sco_host *host);
