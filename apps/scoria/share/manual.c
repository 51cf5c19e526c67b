#include <stdio.h>
#include <string.h>

#include "describe.h"
#include "values.h"

/* So that roff keeps what may be copied into a shell as it is typed. */
static void print_escaped(const char *text)
{
    for (; *text; text++) {
        if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '\'')
            fputs("\\(aq", stdout);
        else if (*text == '\\')
            fputs("\\e", stdout);
        else
            putchar(*text);
    }
}

static void print_line(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    print_escaped(text);
    puts(after);
}

static void print_commands_of(const cli_option *option)
{
    const char *joint = "For ";
    EACH_COMMAND (command) {
        if (option->commands & command->bit) {
            printf("%s\\fB%s\\fR", joint, command->name);
            joint = ", ";
        }
    }
    puts(".");
}

static void print_option(const cli_option *option)
{
    fputs(".TP\n", stdout);
    if (option->letter)
        printf("\\fB\\-%c\\fR, ", option->letter);
    fputs("\\fB\\-\\-", stdout);
    print_escaped(option->name);
    print_line(option->parse ? "\\fR \\fI" : "", option->parse ? option->placeholder : "", "\\fR");
    print_line("\\&", explain_option(option).text, ".");
    if (!(option->commands & FOR_NO_COMMAND))
        print_commands_of(option);
}

static void print_options(void)
{
    const char *section = "";
    puts(".SH OPTIONS\nAn option's value follows it after a space or an equals sign.");
    EACH_OPTION (option, ~0u) {
        if (strcmp(section, option->section) != 0)
            printf(".SS %s\n", option->section);
        section = option->section;
        print_option(option);
    }
}

static const char *const ending =
    ".SH EXIT STATUS\n"
    ".TP\n0\nDone.\n"
    ".TP\n1\nA file could not be read or written.\n"
    ".TP\n2\nWrong usage.\n"
    ".TP\n3\nThe device failed.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B SCORIA_DEVICE\nThe default for \\fB\\-\\-device\\fR.\n"
    ".TP\n.B SCORIA_VALIDATE\nIf 1, as \\fB\\-\\-validate\\fR.\n"
    ".TP\n.B SCORIA_DISABLE\nFeatures to do without, parted by commas, or \\fBall\\fR.\n"
    ".TP\n.B XDG_CACHE_HOME\n"
    "Compiled pipelines and filtered environments are kept in its \\fIscoria\\fR folder,\n"
    "which is safe to delete.\n";

void print_manual(void)
{
    puts(".TH SCORIA 1 \"\" \"Scoria " VERSION "\"\n.nh\n.ad l\n"
         ".SH NAME\nscoria \\- draw 3D models to pictures or in a window\n.SH SYNOPSIS");
    EACH_COMMAND (command) {
        printf("\\fBscoria %s\\fR", command->name);
        print_line(command->synopsis[0] ? " " : "", command->synopsis, " [OPTION...]\n.br");
    }
    puts(".SH DESCRIPTION\n"
         "Scoria reads glTF, FBX, OBJ, STL, PLY, COLLADA, 3MF and 3DS files, and draws them with\n"
         "Vulkan. Making a picture needs no display, and with a software driver no GPU.\n"
         "An output file appears whole or not at all.\n.SH COMMANDS");
    EACH_COMMAND (command) {
        printf(".TP\n.B %s\n", command->name);
        print_line("", command->summary, ".");
    }
    print_options();
    printf("%s.SH EXAMPLES\n.nf\n", ending);
    EACH_COMMAND (command) {
        printf("scoria %s", command->name);
        print_line(" ", command->example, "");
    }
    puts(".fi");
}
