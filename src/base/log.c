#include "base/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/host.h"
#include "base/text.h"

void sco_log(sco_host *host, sco_log_level level, const char *format, ...)
{
    if (!host->log)
        return;
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    sco_make_printable(message);

    pthread_mutex_lock(&host->log_lock);
    host->log(host->log_user, level, message);
    pthread_mutex_unlock(&host->log_lock);
}
