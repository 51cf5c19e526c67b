#include <signal.h>
#include <stdio.h>

#include "options.h"
#include "output.h"

static exit_status dispatch(const cli_settings *settings, sco_host *host)
{
    switch (settings->command->bit) {
    case FOR_RENDER:
        return run_render(settings, host);
    case FOR_VIEW:
        return run_view(settings, host);
    case FOR_INFO:
        return run_info(settings, host);
    case FOR_BENCH:
        return run_bench(settings, host);
    default:
        return run_devices(settings, host);
    }
}

static exit_status run_with_isolator(cli_settings *settings, sco_host *host)
{
    sco_error error;
    settings->isolator =
        sco_isolator_create(SCO_ISOLATOR_DESC(.host = host, .seconds = settings->reader_seconds,
                                              .memory = (uint64_t)settings->reader_mebibytes << 20),
                            &error);
    if (!settings->isolator)
        return report_file_error(&error);
    exit_status status = dispatch(settings, host);
    sco_isolator_destroy(settings->isolator);
    return status;
}

/* Runs the command with a host that logs to standard error, and traces if asked. */
static exit_status run_command(cli_settings *settings)
{
    if ((settings->trace && !check_writable(settings->trace)) ||
        (settings->stats && !check_writable(settings->stats)))
        return STATUS_FILE;

    sco_error error;
    unsigned logged_errors = 0;
    sco_host *host = sco_host_create(
        SCO_HOST_DESC(.log = report_log, .log_user = &logged_errors, .trace = settings->trace),
        &error);
    if (!host)
        return report_device_error(&error);

    uint64_t start = sco_now();
    exit_status status = run_with_isolator(settings, host);
    sco_trace_span(host, settings->command->name, start);
    status = save_trace(host, settings->trace, status);
    sco_host_destroy(host);

    /* Counted last, because the validation layer speaks of leaks only as the device goes. */
    return status == STATUS_DONE && logged_errors ? STATUS_DEVICE : status;
}

int main(int argc, char **argv)
{
    if (sco_isolator_serve(argv))
        return STATUS_DONE;
    /* A file over `ulimit -f` then fails to be written, as on a full disk. */
    signal(SIGXFSZ, SIG_IGN);

    cli_settings settings;
    if (!parse_arguments(argv + (argc > 0), &settings))
        return STATUS_USAGE;

    exit_status status = STATUS_DONE;
    if (settings.help)
        print_help(settings.command);
    else if (settings.version)
        printf("scoria %s\n", sco_version());
    else
        status = run_command(&settings);

    return status == STATUS_DONE ? flush_standard_output() : status;
}
