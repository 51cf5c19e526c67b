/* Takes the viewer's place in a build without it. */
#include "options.h"

exit_status run_view(const cli_settings *settings, sco_host *host)
{
    (void)settings;
    (void)host;
    return report(STATUS_DEVICE,
                  "this build has no viewer: it was made without SDL2, or with SCORIA_VIEWER off");
}
