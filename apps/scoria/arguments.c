/* From the program's arguments to settings, by the table in options.c. */
#include "options.h"

#include <string.h>

#include <scoria/scene.h>

#include "spelling.h"
#include "values.h"

static bool applies(const cli_option *option, const cli_command *command)
{
    return option->commands & (command ? command->bit : FOR_NO_COMMAND);
}

static bool set_defaults(cli_settings *settings)
{
    for (const cli_option *each = options; each->name; each++) {
        if (each->fallback && applies(each, settings->command) &&
            !each->parse(each, each->fallback, (char *)settings + each->field))
            return refuse("the default of --%s is wrong", each->name);
    }
    return true;
}

static bool choose_command(const char *word, cli_settings *settings)
{
    word_guess guess = {.word = word, .length = strlen(word)};
    for (const cli_command *each = commands; each->name; each++) {
        if (strcmp(word, each->name) == 0) {
            settings->command = each;
            return set_defaults(settings);
        }
        guess_consider(&guess, each->name);
    }
    if (guess.best)
        return refuse("there is no command '%s'; did you mean %s?", word, guess.best);
    if (strpbrk(word, "./"))
        return refuse("a command comes before the file, as in 'scoria render %s -o out.png'", word);
    return refuse("there is no command '%s'; 'scoria --help' lists them", word);
}

static bool take_operand(char *word, cli_settings *settings)
{
    const cli_command *command = settings->command;
    if (!command && !settings->help && strcmp(word, "help") == 0) {
        settings->help = true;
        return true;
    }
    if (!command)
        return choose_command(word, settings);
    if (command->model == MODEL_NONE)
        return refuse("%s takes only options, not '%s'", command->name, word);
    if (command->model == MODEL_MANY) {
        /* Over arguments that have been read: the command, at least, came before. */
        settings->paths[settings->path_count++] = word;
        settings->model = settings->paths[0];
        return true;
    }
    if (settings->model)
        return refuse("%s takes one model, but got both '%s' and '%s'", command->name,
                      settings->model, word);
    settings->model = word;
    return true;
}

static void refuse_unknown(const char *word, const cli_command *command)
{
    const char *name = word + strspn(word, "-");
    word_guess guess = {.word = name, .length = strcspn(name, "=")};
    for (const cli_option *each = options; each->name; each++) {
        if (applies(each, command))
            guess_consider(&guess, each->name);
    }
    int length = (int)strcspn(word, "=");
    if (guess.best)
        refuse("there is no option %.*s; did you mean --%s?", length, word, guess.best);
    else
        refuse("there is no option %.*s; 'scoria %s%s--help' lists them", length, word,
               command ? command->name : "", command ? " " : "");
}

/* Finds the option that "--name", "--name=value", "-n" or "-nvalue" means, and that value. */
static const cli_option *find_option(const char *word, const cli_command *command,
                                     const char **value)
{
    const cli_option *found = NULL;
    size_t length = strcspn(word, "=");
    for (const cli_option *each = options; each->name; each++) {
        if (found && !applies(each, command))
            continue;
        if (word[1] == '-' && strlen(each->name) == length - 2 &&
            strncmp(word + 2, each->name, length - 2) == 0) {
            *value = word[length] ? word + length + 1 : NULL;
            found = each;
        } else if (word[1] == each->letter && (!word[2] || each->parse)) {
            *value = word[2] ? word + 2 + (word[2] == '=') : NULL;
            found = each;
        }
    }
    return found;
}

static bool set_value(const cli_option *option, const char *value, cli_settings *settings)
{
    if (option->parse(option, value, (char *)settings + option->field))
        return true;

    word_guess guess = {.word = value, .length = strlen(value)};
    for (const choice *each = option->choices; each && each->name; each++) {
        if (strlen(each->name) > 2)
            guess_consider(&guess, each->name);
    }
    phrase takes = describe_value(option);
    if (guess.best)
        return refuse("--%s takes %s, not '%s'; did you mean %s?", option->name, takes.text, value,
                      guess.best);
    return refuse("--%s takes %s, not '%s'", option->name, takes.text, value);
}

/* Moves `*cursor` on if the value is the next argument. */
static bool take_option(char ***cursor, cli_settings *settings)
{
    const char *value = NULL;
    const cli_command *command = settings->command;
    const cli_option *option = find_option(**cursor, command, &value);
    if (!option) {
        refuse_unknown(**cursor, command);
        return false;
    }
    if (!applies(option, command) && !command)
        return refuse("a command comes before --%s; 'scoria --help' lists them", option->name);
    if (!applies(option, command))
        return refuse("%s has no option --%s; 'scoria %s --help' lists those it has", command->name,
                      option->name, command->name);

    if (!option->parse) {
        *(bool *)((char *)settings + option->field) = true;
        return !value || refuse("--%s takes no value", option->name);
    }
    /* One dash may start a negative number, but two start the next option. */
    if (!value && (*cursor)[1] && strncmp((*cursor)[1], "--", 2) != 0)
        value = *++*cursor;
    if (!value)
        return refuse("--%s needs a value: %s", option->name, describe_value(option).text);
    return set_value(option, value, settings);
}

static bool check_output_size(const cli_settings *settings)
{
    unsigned long long pixels = (unsigned long long)settings->size.width * settings->size.height;
    unsigned long long limit = settings->limits.output_pixels;
    limit = limit ? limit : SCO_DEFAULT_OUTPUT_PIXELS;
    return pixels <= limit ||
           refuse("--size %ux%u is over the limit of %llu pixels; raise it with --limit "
                  "output-pixels=N",
                  settings->size.width, settings->size.height, limit);
}

/* The rules that span several arguments. */
static bool check_together(const cli_settings *settings)
{
    const cli_command *command = settings->command;
    if (!command)
        return refuse("a command is needed, such as 'scoria render -o demo.png'; "
                      "'scoria --help' lists them");
    if (command->model == MODEL_REQUIRED && !settings->model)
        return refuse("%s needs a model file", command->name);
    if (command->bit == FOR_RENDER && !settings->output)
        return refuse("render needs -o to say where the picture goes, such as -o out.png");
    if (!settings->model && (settings->scene || settings->up))
        return refuse("--%s needs a model file", settings->scene ? "scene" : "up");
    if (settings->model && (settings->instances || settings->lights))
        return refuse("--%s is for the built-in scene, and cannot be used with a model file",
                      settings->instances ? "instances" : "lights");
    if (!settings->model && settings->variant)
        return refuse("--variant needs a model file");

    if (settings->shading == SCO_SHADING_DEFERRED && settings->no_depth_test)
        return refuse("--shading=deferred and --no-depth-test cannot be used together");

    const char *rival = settings->orbit.count    ? "camera-orbit"
                        : settings->target.count ? "camera-target"
                        : settings->orthographic ? "ortho"
                        : settings->turntable    ? "turntable"
                                                 : NULL;
    if (settings->camera && rival)
        return refuse("--camera and --%s cannot be used together", rival);
    return check_output_size(settings);
}

bool parse_arguments(char **arguments, cli_settings *result)
{
    *result = (cli_settings){.paths = arguments, .tone_mapper = -1, .time = -1};
    bool options_ended = false;
    for (char **cursor = arguments; *cursor; cursor++) {
        char *word = *cursor;
        bool is_option = !options_ended && word[0] == '-' && word[1];
        if (is_option && strcmp(word, "--") == 0)
            options_ended = true;
        else if (is_option ? !take_option(&cursor, result) : !take_operand(word, result))
            return false;
    }
    return result->help || result->version || check_together(result);
}
