/* With LD_PRELOAD, makes the display refuse commits: one for each byte of the file "refusals". */
#include <dlfcn.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <unistd.h>

#if WLROOTS_MINOR == 15
#define COMMIT wlr_output_commit
#define NAME "wlr_output_commit"
#else
#define COMMIT wlr_output_commit_state
#define NAME "wlr_output_commit_state"
#endif

/* 0.15 has no `state`, and passing one on does no harm. */
__attribute__((visibility("default"))) bool COMMIT(void *output, void *state);

bool COMMIT(void *output, void *state)
{
    struct stat file;
    if (stat("refusals", &file) == 0 && file.st_size && truncate("refusals", file.st_size - 1) == 0)
        return false;
    bool (*real)(void *, void *);
    *(void **)&real = dlsym(RTLD_NEXT, NAME);
    return real(output, state);
}
