/* scoria-compositor: starts the server, runs the command, and ends with it. */
#include "report.h"
#include "server.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

struct program {
    struct server server;
    pid_t command; /* 0 if none is running */
};

static int on_signal(int number, void *user)
{
    struct program *program = user;
    int how;
    if (number != SIGCHLD) {
        server_end(&program->server, 0);
    } else if (program->command && waitpid(program->command, &how, WNOHANG) > 0) {
        program->command = 0;
        server_end(&program->server, WIFEXITED(how) ? WEXITSTATUS(how) : 128 + WTERMSIG(how));
    }
    return 0;
}

/* Ours, with `display` in place of what leads to any other. The caller frees the array. It is a
 * copy because the driver's threads may be reading the original. */
static char **environment_with(char *display)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **copy = calloc(count + 2, sizeof *copy);
    if (!copy)
        return NULL;
    char **next = copy;
    *next++ = display;
    for (char **entry = environ; *entry; entry++) {
        if (strncmp(*entry, "DISPLAY=", 8) && strncmp(*entry, "WAYLAND_DISPLAY=", 16) &&
            strncmp(*entry, "WAYLAND_SOCKET=", 15))
            *next++ = *entry;
    }
    return copy;
}

/* Returns 0 or an errno. */
static int spawn(pid_t *pid, char **command, char *display)
{
    posix_spawnattr_t attributes;
    char **environment = environment_with(display);
    int failure = environment ? posix_spawnattr_init(&attributes) : ENOMEM;
    if (!failure) {
        /* The event loop blocks the signals that it handles, and a child would inherit that. */
        sigset_t none;
        sigemptyset(&none);
        posix_spawnattr_setsigmask(&attributes, &none);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
        failure = posix_spawnp(pid, command[0], NULL, &attributes, command, environment);
        posix_spawnattr_destroy(&attributes);
    }
    free(environment);
    return failure;
}

/* Each of a client's DMA-BUFs takes an fd or more. */
static void raise_fd_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static void run(struct program *program, char **command)
{
    struct server *server = &program->server;
    const char *socket = wl_display_add_socket_auto(server->display);
    if (!socket) {
        report("cannot make a socket in XDG_RUNTIME_DIR (%s)", getenv("XDG_RUNTIME_DIR"));
        server_end(server, STATUS_SYSTEM);
        return;
    }
    report_started();

    char display[64];
    snprintf(display, sizeof display, "WAYLAND_DISPLAY=%s", socket);
    int failure = command ? spawn(&program->command, command, display) : 0;
    if (failure) {
        report("cannot run '%s': %s", command[0], strerror(failure));
        server_end(server, STATUS_NO_COMMAND);
        return;
    }
    raise_fd_limit(); /* only now, as a command that uses select needs the usual one */
    if (!command) {
        puts(display);
        fflush(stdout);
    }
    wl_display_run(server->display);
    if (program->command)
        kill(program->command, SIGTERM);
}

int main(int count, char **arguments)
{
    struct options options;
    int status;
    if (!options_parse(&options, count, arguments, &status))
        return status;
    if (!getenv("XDG_RUNTIME_DIR")) {
        report("XDG_RUNTIME_DIR is not set, so there is no folder for the socket");
        return STATUS_SYSTEM;
    }
    report_starting(options.verbose);
    struct wl_display *display = wl_display_create();
    if (!display) {
        report("cannot make a Wayland display: %s", strerror(errno));
        return STATUS_SYSTEM;
    }

    /* Before any thread starts, so that all of them block these. */
    static const int numbers[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP};
    struct program program = {0};
    struct wl_event_source *signals[4];
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, the command's status would be lost */
    for (int i = 0; i < 4; i++) {
        signals[i] = wl_event_loop_add_signal(wl_display_get_event_loop(display), numbers[i],
                                              on_signal, &program);
    }

    if (server_init(&program.server, &options, display))
        run(&program, options.command);

    for (int i = 0; i < 4; i++) {
        if (signals[i])
            wl_event_source_remove(signals[i]);
    }
    server_finish(&program.server);
    return program.server.status;
}
