/* Run by the build: describe man|bash|zsh|fish FILE */
#include "describe.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    void (*print)(void);
} kinds[] = {
    {"man", print_manual},
    {"bash", print_bash_completion},
    {"zsh", print_zsh_completion},
    {"fish", print_fish_completion},
};

int main(int argc, char **argv)
{
    for (size_t i = 0; argc == 3 && i < COUNT_OF(kinds); i++) {
        if (strcmp(argv[1], kinds[i].name) != 0)
            continue;
        if (freopen(argv[2], "w", stdout)) {
            kinds[i].print();
            if (fflush(stdout) == 0 && !ferror(stdout))
                return 0;
        }
        perror(argv[2]);
        return 1;
    }
    fputs("Usage: describe man|bash|zsh|fish FILE\n", stderr);
    return 2;
}
