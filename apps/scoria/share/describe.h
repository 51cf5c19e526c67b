/* The manual page and the shells' completions, printed from the table that --help comes from. */
#pragma once

#include "options.h"

void print_manual(void);
void print_bash_completion(void);
void print_zsh_completion(void);
void print_fish_completion(void);

#define EACH_COMMAND(each) for (const cli_command *(each) = commands; (each)->name; (each)++)
#define EACH_OPTION(each, bit)                                       \
    for (const cli_option *(each) = options; (each)->name; (each)++) \
        if ((each)->commands & (bit))
