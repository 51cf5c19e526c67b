/* The helper's standard input is a socket to the program. For each job the program sends a byte
 * with the channel attached, and later another to end it; the helper answers with the worker's wait
 * status. When the socket closes, as it does however the program dies, the helper ends. A signal on
 * the parent's death would not do, since it comes when the spawning *thread* ends. */
#include "import/isolation/process.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"

#define HELPER_NAME "scoria-helper"
#define HELPER_ARGUMENT "--scoria-helper"

enum {
    /* Freeing a large worker's memory takes a while. */
    ANSWER_MS = 10000,
    STOP_MS = 1000,
};

static bool fail_errno(sco_error *error, int number)
{
    return sco_fail(error, SCO_ERROR_IO, "%s", strerror(number));
}

/* The link holds even if the program has been replaced since it started. */
static const char *own_program(void)
{
    static const char link[] = "/proc/self/exe";
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return access(link, X_OK) == 0 ? link : (const char *)getauxval(AT_EXECFN);
}

/* A process group of its own keeps the terminal's signals away. Returns 0 or an errno value. */
static int spawn(pid_t *id, const char *program, int control)
{
    char *arguments[] = {(char[]){HELPER_NAME}, (char[]){HELPER_ARGUMENT}, NULL};
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETPGROUP);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    bool is_planned =
        posix_spawn_file_actions_adddup2(&files, control, STDIN_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO) == 0 &&
        posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1) == 0;
    int failure =
        is_planned ? posix_spawn(id, program, &files, &attributes, arguments, environ) : ENOMEM;
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

bool sco_helper_start(sco_helper *helper, const char *program, sco_error *error)
{
    /* Otherwise a program that forgot would start copies of itself without end. */
    if (strcmp(program_invocation_name, HELPER_NAME) == 0)
        return sco_fail(error, SCO_ERROR_USAGE, "main does not call sco_isolator_serve");
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return fail_errno(error, errno);
    pid_t id = 0;
    int failure = spawn(&id, program ? program : own_program(), ends[1]);
    close(ends[1]);
    if (failure) {
        close(ends[0]);
        return fail_errno(error, failure);
    }
    *helper = (sco_helper){id, ends[0]};
    return true;
}

/* One byte, with room for one descriptor. */
typedef struct job_message {
    struct msghdr header;
    struct iovec part;
    char byte;
    alignas(struct cmsghdr) char rights[CMSG_SPACE(sizeof(int))];
} job_message;

static void job_message_init(job_message *message)
{
    *message = (job_message){
        .header = {.msg_iov = &message->part,
                   .msg_iovlen = 1,
                   .msg_control = message->rights,
                   .msg_controllen = sizeof message->rights},
        .part = {&message->byte, 1},
    };
}

int sco_helper_begin_job(sco_helper *helper, sco_error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        fail_errno(error, errno);
        return -1;
    }
    job_message message;
    job_message_init(&message);
    struct cmsghdr *rights = CMSG_FIRSTHDR(&message.header);
    rights->cmsg_len = CMSG_LEN(sizeof(int));
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(rights), &ends[1], sizeof(int));
    /* If the helper is gone, the channel is found closed. */
    (void)sendmsg(helper->control, &message.header, MSG_NOSIGNAL | MSG_DONTWAIT);
    close(ends[1]);
    return ends[0];
}

static bool wait_for(int fd, short events, int milliseconds)
{
    uint64_t end = sco_now() + (uint64_t)milliseconds * 1000000;
    for (uint64_t now = sco_now(); now < end; now = sco_now()) {
        int ready = poll(&(struct pollfd){fd, events}, 1, (int)sco_divide_up(end - now, 1000000));
        if (ready >= 0 || errno != EINTR)
            return ready > 0;
    }
    return false;
}

static sco_ending describe_ending(int status)
{
    sco_ending ending = {.is_crash = WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL};
    if (ending.is_crash) {
        const char *name = sigdescr_np(WTERMSIG(status));
        snprintf(ending.cause, sizeof ending.cause, "%s", SCO_OR(name, "unknown signal"));
        ending.cause[0] = (char)tolower(ending.cause[0]);
    } else if (WIFEXITED(status) && WEXITSTATUS(status)) {
        ending.is_crash = true;
        snprintf(ending.cause, sizeof ending.cause, "exit status %d", WEXITSTATUS(status));
    }
    return ending;
}

bool sco_helper_end_job(sco_helper *helper, int channel, sco_ending *ending)
{
    int status = 0;
    bool has_answered =
        send(helper->control, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT) == 1 &&
        wait_for(helper->control, POLLIN, ANSWER_MS) &&
        recv(helper->control, &status, sizeof status, MSG_DONTWAIT) == sizeof status;
    close(channel);
    *ending = describe_ending(status);
    return has_answered;
}

/* True too if the program has collected it, or ignores SIGCHLD. */
static bool collect(pid_t id, int *status, int milliseconds)
{
    uint64_t end = sco_now() + (uint64_t)milliseconds * 1000000;
    for (useconds_t pause = 100; waitpid(id, status, WNOHANG) == 0; pause += pause / 4) {
        if (sco_now() > end)
            return false;
        usleep(pause);
    }
    return true;
}

sco_ending sco_helper_stop(sco_helper *helper)
{
    int status = 0;
    if (helper->id) {
        /* Closing alone would not reach it if a fork of the program shared the socket. */
        shutdown(helper->control, SHUT_RDWR);
        close(helper->control);
        if (!collect(helper->id, &status, STOP_MS)) {
            kill(-helper->id, SIGKILL);
            collect(helper->id, &status, STOP_MS);
        }
    }
    *helper = (sco_helper){0};
    return describe_ending(status);
}

static ptrdiff_t count_moved(ssize_t result)
{
    if (result < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    return result > 0 ? result : -1;
}

ptrdiff_t sco_socket_send(int channel, const void *data, size_t size, bool is_patient)
{
    if (!is_patient && !wait_for(channel, POLLOUT, SCO_SOCKET_WAIT_MS))
        return 0;
    return count_moved(send(channel, data, size, MSG_NOSIGNAL | (is_patient ? 0 : MSG_DONTWAIT)));
}

ptrdiff_t sco_socket_receive(int channel, void *data, size_t size, bool is_patient)
{
    if (!is_patient && !wait_for(channel, POLLIN, SCO_SOCKET_WAIT_MS))
        return 0;
    return count_moved(recv(channel, data, size, is_patient ? 0 : MSG_DONTWAIT));
}

void sco_socket_close(int channel)
{
    close(channel);
}

uint64_t sco_machine_memory(void)
{
    return (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
}

bool sco_helper_is_requested(char *const *argv)
{
    return argv && argv[0] && argv[1] && strcmp(argv[0], HELPER_NAME) == 0 &&
           strcmp(argv[1], HELPER_ARGUMENT) == 0;
}

static void lower_limit(int resource, uint64_t value)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && value <= limit.rlim_cur)
        setrlimit(resource, &(struct rlimit){value, value});
}

/* Returns the channel, or -1 when the program has let go. */
static int receive_job(void)
{
    job_message message;
    job_message_init(&message);
    int channel = -1;
    if (TEMP_FAILURE_RETRY(recvmsg(STDIN_FILENO, &message.header, 0)) == 1 &&
        CMSG_FIRSTHDR(&message.header))
        memcpy(&channel, CMSG_DATA(CMSG_FIRSTHDR(&message.header)), sizeof channel);
    return channel;
}

static pid_t start_worker(void (*work)(void *user, int channel), void *user, int channel)
{
    pid_t helper = getpid();
    pid_t worker = fork();
    if (worker)
        return worker;
    close(STDIN_FILENO);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == helper)
        work(user, channel);
    _exit(0);
}

void sco_helper_serve(void (*work)(void *user, int channel), void *user)
{
    prctl(PR_SET_NAME, HELPER_NAME);
    lower_limit(RLIMIT_CORE, 0);
    for (int channel; (channel = receive_job()) >= 0;) {
        pid_t worker = start_worker(work, user, channel);
        close(channel);
        if (worker < 0)
            return;
        char byte;
        (void)TEMP_FAILURE_RETRY(recv(STDIN_FILENO, &byte, 1, 0));
        /* A worker that has ended by itself keeps its status. */
        int status = 0;
        kill(worker, SIGKILL);
        (void)TEMP_FAILURE_RETRY(waitpid(worker, &status, 0));
        send(STDIN_FILENO, &status, sizeof status, MSG_NOSIGNAL);
    }
}

void sco_worker_restrain(uint64_t bytes)
{
    /* What is mapped already may be terabytes, as it is under a sanitizer. */
    char pages[32] = "";
    int fd = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (fd >= 0) {
        if (read(fd, pages, sizeof pages - 1) < 0)
            pages[0] = '\0';
        close(fd);
    }
    uint64_t mapped = strtoull(pages, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE);
    lower_limit(RLIMIT_AS, mapped + SCO_MIN(bytes, UINT64_MAX / 2));
    /* A system that pipes core dumps to a program ignores the limit on their size. */
    prctl(PR_SET_DUMPABLE, 0);
}

void sco_worker_forbid_files(void)
{
    lower_limit(RLIMIT_NOFILE, 0);
}
