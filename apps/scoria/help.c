#include "options.h"

#include <stdio.h>
#include <string.h>

#include "columns.h"
#include "values.h"

static void print_option(const cli_option *option)
{
    char letter[5] = "";
    if (option->letter)
        snprintf(letter, sizeof letter, "-%c, ", option->letter);
    char label[64];
    snprintf(label, sizeof label, "  %s--%s%s%s", letter, option->name, option->parse ? " " : "",
             option->parse ? option->placeholder : "");
    print_columns(label, 26, explain_option(option).text);
}

static void print_options(command_bit bit)
{
    const char *section = "";
    for (const cli_option *each = options; each->name; each++) {
        if (!(each->commands & bit))
            continue;
        if (strcmp(section, each->section) != 0)
            printf("\n%s:\n", each->section);
        section = each->section;
        print_option(each);
    }
}

static void print_overview(void)
{
    puts("Usage: scoria COMMAND [OPTION...]\n\n"
         "Draws glTF, FBX, OBJ and other models with Vulkan, to pictures or in a window.\n\n"
         "Commands:");
    for (const cli_command *each = commands; each->name; each++) {
        char label[64];
        snprintf(label, sizeof label, "  %s %s", each->name, each->synopsis);
        print_columns(label, 26, each->summary);
    }
    print_options(FOR_NO_COMMAND);
    puts("\n'scoria COMMAND --help' lists a command's options.\n\n"
         "Exit status: 0 done, 1 a file could not be read or written, 2 wrong usage,\n"
         "3 the device failed.");
}

void print_help(const cli_command *command)
{
    if (!command) {
        print_overview();
        return;
    }
    printf("Usage: scoria %s %s%s[OPTION...]\n\n%s.\n", command->name, command->synopsis,
           command->synopsis[0] ? " " : "", command->summary);
    print_options(command->bit);
    printf("\nExample:\n  scoria %s %s\n", command->name, command->example);
}
