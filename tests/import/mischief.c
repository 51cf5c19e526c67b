#include "import/mischief.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "import/support.h"

mischief *orders;
static pid_t helper;
static int sends_by_worker;

static void look_around(const void *reply, size_t size)
{
    orders->helper = helper;
    orders->reply_size = size;
    memcpy(orders->reply, reply, size < sizeof orders->reply ? size : sizeof orders->reply);
    orders->open_files = 0;
    for (int fd = 0; fd < 64; fd++)
        orders->open_files += fcntl(fd, F_GETFD) >= 0;
    orders->can_open_files = open("/dev/null", O_RDONLY | O_CLOEXEC) >= 0;
    struct rlimit core;
    getrlimit(RLIMIT_CORE, &core);
    orders->can_dump_core = core.rlim_max || prctl(PR_GET_DUMPABLE);
    orders->can_take_a_gibibyte =
        mmap(NULL, 1 << 30, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED;
    orders->worker = getpid();
}

static size_t spoil_reply(uint8_t *data, size_t size)
{
    look_around(data, size);
    switch (orders->kind) {
    case CRASH:
        signal(SIGSEGV, SIG_DFL);
        raise(SIGSEGV);
        break;
    case EXIT:
        _exit(7);
    case BE_KILLED:
        raise(SIGKILL);
        break;
    case HANG:
        for (;;)
            pause();
    case CUT_OFF:
        return orders->offset;
    case GARBLE:
        memcpy(data + orders->offset, &orders->word, sizeof orders->word);
        break;
    default:
        break;
    }
    return size;
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
SCO_API ssize_t send(int fd, const void *data, size_t size, int flags)
{
    size_t kept = size;
    if (helper && getpid() != helper) {
        if (++sends_by_worker == 1)
            *(uint8_t *)data ^= orders->kind == BE_ANOTHER_VERSION;
        else
            kept = spoil_reply((uint8_t *)data, size);
    }
    ssize_t sent = sendto(fd, data, kept, flags, NULL, 0);
    if (kept < size)
        _exit(0);
    return sent;
}

/* As a program would that does not know that it is a helper. */
static int load_again(void)
{
    sco_error error = {0};
    sco_isolator *isolator = sco_isolator_create(NULL, NULL);
    sco_model_load(getenv("MISCHIEF_MODEL"), SCO_MODEL_LOAD_DESC(.isolator = isolator), &error);
    sco_isolator_destroy(isolator);
    return strstr(error.message, "main does not call sco_isolator_serve") ? 42 : 1;
}

void mischief_begin(char **argv)
{
    if (!argv[1])
        setenv("MISCHIEF", test_write("orders", &(mischief){0}, sizeof *orders), true);
    const char *path = getenv("MISCHIEF");
    int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    orders = mmap(NULL, sizeof *orders, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (orders == MAP_FAILED || close(fd) != 0)
        _exit(1);
    if (!argv[1])
        return;

    helper = getpid();
    if (orders->kind == FORGET_TO_SERVE)
        _exit(load_again());
    while (orders->kind == NEVER_ANSWER) {
        orders->helper = helper;
        pause();
    }
    _exit(!sco_isolator_serve(argv));
}
