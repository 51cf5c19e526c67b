/* The processes of isolation. One source file a platform.
 *
 * The program spawns a *helper*, which loads Assimp and has one thread. For each file the helper
 * forks a *worker*, so that start-up is paid once and yet no file can leave anything behind for the
 * next. The program talks to the worker over a *channel* of their own. No function here that the
 * program calls waits without a limit. */
#pragma once

#include <scoria/base.h>

/* Zeroed is none. */
typedef struct sco_helper {
    int id;
    int control;
} sco_helper;

/* How a process ended. */
typedef struct sco_ending {
    bool is_crash;
    char cause[48]; /* such as "segmentation fault"; empty if unknown, or if it was told to end */
} sco_ending;

/* NULL is this program. Errors are the cause alone. */
bool sco_helper_start(sco_helper *helper, const char *program, sco_error *error);
/* Starts a worker. Returns its channel, or -1. */
int sco_helper_begin_job(sco_helper *helper, sco_error *error);
/* Ends the worker and closes its channel. False if the helper does not answer. */
bool sco_helper_end_job(sco_helper *helper, int channel, sco_ending *ending);
sco_ending sco_helper_stop(sco_helper *helper);

enum {
    SCO_SOCKET_WAIT_MS = 50
};
/* Each moves what it can, waiting SCO_SOCKET_WAIT_MS at most if `is_patient` is false. They return
 * the bytes moved, which may be 0, or -1 if the other end is gone. */
ptrdiff_t sco_socket_send(int channel, const void *data, size_t size, bool is_patient);
ptrdiff_t sco_socket_receive(int channel, void *data, size_t size, bool is_patient);
void sco_socket_close(int channel);

uint64_t sco_machine_memory(void);

bool sco_helper_is_requested(char *const *argv);
/* The helper's life: runs `work` in a new worker for each job, until the program lets go. */
void sco_helper_serve(void (*work)(void *user, int channel), void *user);
/* From now on this worker may grow by `bytes` at most, and leaves no core dump. */
void sco_worker_restrain(uint64_t bytes);
/* From now on it can open no file and no socket. */
void sco_worker_forbid_files(void);
