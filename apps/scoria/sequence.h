#pragma once

#include "options.h"

/* Whether `render` is to write more than a still. */
bool wants_sequence(const cli_settings *settings);
exit_status render_sequence(const cli_settings *settings, sco_host *host);
