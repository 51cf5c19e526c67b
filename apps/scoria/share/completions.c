#include <stdio.h>
#include <string.h>

#include "describe.h"

static bool takes(const cli_option *option, const char *placeholder)
{
    return option->parse && strcmp(option->placeholder, placeholder) == 0;
}

static bool takes_file(const cli_option *option)
{
    return takes(option, "FILE") || takes(option, "OUT");
}

static bool has_words(const cli_option *option)
{
    return option->choices || option->suggestions;
}

static void print_words(const cli_option *option)
{
    for (const choice *each = option->choices; each && each->name; each++)
        printf("%s%s", each == option->choices ? "" : " ", each->name);
    if (option->suggestions)
        fputs(option->suggestions, stdout);
}

/* The first sentence or clause, without what would end a quotation or a bracket. */
static void print_brief(const char *help)
{
    for (; *help && *help != ';' && strncmp(help, ". ", 2) != 0; help++) {
        if (*help == '\'')
            fputs("'\\''", stdout);
        else if (!strchr("[]:", *help))
            putchar(*help);
    }
}

static void print_bash_options(command_bit bit)
{
    printf("        names='");
    EACH_OPTION (option, bit)
        printf(" --%s", option->name);
    printf("'\n        case $option in\n");
    EACH_OPTION (option, bit) {
        if (!option->parse)
            continue;
        printf("        --%s", option->name);
        if (option->letter)
            printf(" | -%c", option->letter);
        printf(") words='");
        print_words(option);
        printf("' paths=%s names= ;;\n", takes_file(option)     ? "f"
                                         : takes(option, "DIR") ? "d"
                                                                : "");
    }
    printf("        esac\n        ;;\n");
}

void print_bash_completion(void)
{
    puts("_scoria() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}\n"
         "    local names= words= paths=\n"
         "    # Bash parts --name=value into three words.\n"
         "    [[ $word != = ]] || word=\n"
         "    [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    case $COMP_CWORD:${COMP_WORDS[1]} in");
    printf("    1:*)\n        words='");
    EACH_COMMAND (command)
        printf(" %s", command->name);
    puts("'");
    print_bash_options(FOR_NO_COMMAND);
    EACH_COMMAND (command) {
        printf("    *:%s)\n        paths=%s\n", command->name, command->model ? "f" : "");
        print_bash_options(command->bit);
    }
    puts("    esac\n"
         "    [[ -z $names || $word != -* ]] || words=$names paths=\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$words\" ${paths:+\"-$paths\"} -- \"$word\")\n"
         "    [[ -z $paths ]] || compopt -o filenames 2>/dev/null || true\n"
         "}\n"
         "complete -F _scoria scoria");
}

static void print_zsh_option(const cli_option *option, const char *dashes, const char *name)
{
    printf(" \\\n        '*%s%s%s[", dashes, name, !option->parse ? "" : dashes[1] ? "=" : "+");
    print_brief(option->help);
    putchar(']');
    if (option->parse)
        printf(":%s:", option->placeholder);
    if (takes_file(option) || takes(option, "DIR")) {
        fputs(takes_file(option) ? "_files" : "_files -/", stdout);
    } else if (has_words(option)) {
        putchar('(');
        print_words(option);
        putchar(')');
    }
    putchar('\'');
}

static void print_zsh_options(command_bit bit)
{
    printf("    _arguments -S");
    EACH_OPTION (option, bit) {
        print_zsh_option(option, "--", option->name);
        if (option->letter)
            print_zsh_option(option, "-", (char[]){option->letter, 0});
    }
}

void print_zsh_completion(void)
{
    puts("#compdef scoria\nif ((CURRENT == 2)); then\n    local -a names=(");
    EACH_COMMAND (command) {
        printf("        '%s:", command->name);
        print_brief(command->summary);
        puts("'");
    }
    puts("    )");
    print_zsh_options(FOR_NO_COMMAND);
    puts(" \\\n        '1:command:{_describe command names}'\n    return\nfi\n"
         "shift words\n((CURRENT--))\ncase $words[1] in");
    EACH_COMMAND (command) {
        printf("%s)\n", command->name);
        print_zsh_options(command->bit);
        printf("%s\n    ;;\n", command->model ? " \\\n        '*:model:_files'" : "");
    }
    puts("esac");
}

static void print_fish_options(const char *condition, command_bit bit)
{
    EACH_OPTION (option, bit) {
        printf("complete -c scoria -n '%s' -l %s", condition, option->name);
        if (option->letter)
            printf(" -s %c", option->letter);
        if (option->parse)
            fputs(takes_file(option) ? " -rF" : " -x", stdout);
        if (takes(option, "DIR"))
            fputs(" -a '(__fish_complete_directories)'", stdout);
        if (has_words(option)) {
            fputs(" -a '", stdout);
            print_words(option);
            putchar('\'');
        }
        fputs(" -d '", stdout);
        print_brief(option->help);
        puts("'");
    }
}

void print_fish_completion(void)
{
    print_fish_options("__fish_use_subcommand", FOR_NO_COMMAND);
    EACH_COMMAND (command) {
        printf("complete -c scoria -n __fish_use_subcommand -f -a %s -d '", command->name);
        print_brief(command->summary);
        puts("'");
        char condition[64];
        snprintf(condition, sizeof condition, "__fish_seen_subcommand_from %s", command->name);
        if (!command->model)
            printf("complete -c scoria -n '%s' -f\n", condition);
        print_fish_options(condition, command->bit);
    }
}
