#pragma once

#include <scoria/base.h>

#include "base/util.h"

/* Sends one line to the host's log callback, made printable and cut at 2 KB. */
void sco_log(sco_host *host, sco_log_level level, const char *format, ...) SCO_PRINTF(3);
