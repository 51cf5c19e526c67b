/* Runs the groups that are named. One program holds them all, to be linked once. */
#include "desktop.h"
#include "groups.h"

#include <stdio.h>
#include <string.h>

/* These share a compositor, as starting one is much of their time. */
static int test_clients(void)
{
    start_compositor(PLAIN "--no-effects");
    int failed = test_surfaces() + test_windows() + test_input() + test_bad_clients();
    return failed + test_quitting();
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        int (*run)(void);
    } groups[] = {
        {"clients", test_clients},   {"outputs", test_outputs}, {"effects", test_effects},
        {"programs", test_programs}, {"usage", test_usage},     {"pacing", test_pacing},
        {"nested", test_nested},     {"dmabuf", test_dmabuf},   {"faults", test_faults},
    };
    for (size_t i = 0; count == 2 && i < COUNT_OF(groups); i++) {
        if (!strcmp(arguments[1], groups[i].name))
            return groups[i].run() != 0;
    }
    fprintf(stderr, "usage: %s GROUP\n", arguments[0]);
    return 2;
}
