#include "options.h"

#include "report.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <scoria/base.h>

static const char help[] =
    "Usage: scoria-compositor [OPTION...] [-- COMMAND [ARGUMENT...]]\n"
    "\n"
    "A small Wayland compositor that draws with Scoria. It runs COMMAND, and ends with it and its\n"
    "status. With none, it prints the WAYLAND_DISPLAY that clients need.\n"
    "\n"
    "  --backend NAME        drm, wayland, x11 or headless. Default: the first that fits\n"
    "  --outputs N           how many outputs a nested or headless back end has\n"
    "  --size WxH            the outputs' size in pixels\n"
    "  --scale S[,S...]      each output's scale, from 0.25 to 8; the last goes for the rest\n"
    "  --transform T[,T...]  likewise: normal, 90, 180, 270, flipped, flipped-90 and so on\n"
    "  --background RRGGBB   a plain colour in place of the wallpaper\n"
    "  --no-effects          no rounded corners, borders, shadows or blur\n"
    "  --virtual-input       let any client type and move the pointer, as it may when headless\n"
    "  --device NAME|INDEX   the Vulkan device, from `scoria devices`\n"
    "  --validate            check the use of Vulkan; any message makes the exit status 3\n"
    "  --verbose             say what wlroots does, and what each frame draws\n"
    "  --help, --version\n"
    "\n"
    "With Alt or Super: drag to move, right-drag to resize, Tab for the next window, F4 to close,\n"
    "F10 to maximise, F11 for full screen. Ctrl+Alt+Backspace quits.\n";

static const struct option flags[] = {
    {"backend", required_argument, NULL, 'b'},   {"outputs", required_argument, NULL, 'o'},
    {"size", required_argument, NULL, 's'},      {"scale", required_argument, NULL, 'S'},
    {"transform", required_argument, NULL, 't'}, {"background", required_argument, NULL, 'B'},
    {"no-effects", no_argument, NULL, 'n'},      {"virtual-input", no_argument, NULL, 'i'},
    {"device", required_argument, NULL, 'd'},    {"validate", no_argument, NULL, 'c'},
    {"verbose", no_argument, NULL, 'v'},         {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},         {0},
};

/* Reads a whole number from 1 to `most`, which `after` must follow. Returns 0 if there is none. */
static int read_count(const char *text, char after, int most)
{
    char *end;
    long value = strtol(text, &end, 10);
    return *end == after && value >= 1 && value <= most ? (int)value : 0;
}

static bool read_backend(struct options *options, const char *name)
{
    static const char *const names[] = {"drm", "wayland", "x11", "headless"};
    for (int i = 0; i < 4; i++) {
        if (name && !strcmp(names[i], name)) {
            options->backend = names[i];
            return true;
        }
    }
    return false;
}

static bool read_size(struct options *options, const char *text)
{
    options->width = read_count(text, 'x', 16384);
    options->height = options->width ? read_count(strchr(text, 'x') + 1, 0, 16384) : 0;
    return options->width >= 16 && options->height >= 16;
}

static bool read_color(struct options *options, const char *text)
{
    text += *text == '#';
    options->background = (uint32_t)strtoul(text, NULL, 16) << 8 | 0xff;
    return strlen(text) == 6 && strspn(text, "0123456789abcdefABCDEF") == 6;
}

static bool read_scale(struct options *options, size_t output, const char *text, size_t length)
{
    char *end;
    float scale = options->scales[output] = strtof(text, &end);
    return end == text + length && scale >= 0.25f && scale <= 8;
}

static bool read_transform(struct options *options, size_t output, const char *text, size_t length)
{
    static const char *const names[] = {"normal",  "90",         "180",         "270",
                                        "flipped", "flipped-90", "flipped-180", "flipped-270"};
    for (int i = 0; i < 8; i++) {
        if (strlen(names[i]) == length && !strncmp(names[i], text, length)) {
            options->transforms[output] = i;
            return true;
        }
    }
    return false;
}

/* The last item goes for the rest of the outputs. */
static bool read_list(struct options *options, const char *text,
                      bool (*read)(struct options *, size_t, const char *, size_t))
{
    bool has_more = false;
    for (size_t output = 0; output < MOST_OUTPUTS; output++) {
        size_t length = strcspn(text, ",");
        if (!read(options, output, text, length))
            return false;
        has_more = text[length] == ',';
        if (has_more)
            text += length + 1;
    }
    return !has_more;
}

/* Returns NULL, or what the value should have been. */
static const char *read_flag(struct options *options, int flag, const char *value)
{
    switch (flag) {
    case 'b':
        return read_backend(options, value) ? NULL : "drm, wayland, x11 or headless";
    case 'o':
        options->outputs = read_count(value, 0, MOST_OUTPUTS);
        return options->outputs ? NULL : "a number from 1 to 16";
    case 's':
        return read_size(options, value) ? NULL : "WxH, each from 16 to 16384";
    case 'S':
        return read_list(options, value, read_scale) ? NULL : "numbers from 0.25 to 8";
    case 't':
        return read_list(options, value, read_transform)
                   ? NULL
                   : "normal, 90, 180, 270, flipped, flipped-90, flipped-180 or flipped-270";
    case 'B':
        return read_color(options, value) ? NULL : "a colour as RRGGBB";
    case 'd':
        options->device = value;
        return NULL;
    default:
        options->no_effects |= flag == 'n';
        options->virtual_input |= flag == 'i';
        options->validate |= flag == 'c';
        options->verbose |= flag == 'v';
        return NULL;
    }
}

bool options_parse(struct options *options, int count, char **arguments, int *status)
{
    *options = (struct options){0};
    read_list(options, "1", read_scale);
    read_backend(options, getenv("WLR_BACKENDS")); /* a list is left to wlroots */
    *status = STATUS_USAGE;
    for (;;) {
        const char *word = arguments[optind];
        int index = 0;
        int flag = getopt_long(count, arguments, "+:h", flags, &index);
        if (flag == -1)
            break;
        if (flag == 'h' || flag == 'V') {
            if (flag == 'h')
                fputs(help, stdout);
            else
                printf("scoria-compositor %s\n", sco_version());
            *status = 0;
            return false;
        }
        if (flag == '?' || flag == ':') {
            report("%s %s", word, flag == ':' ? "needs a value" : "is no option; see --help");
            return false;
        }
        const char *wanted = read_flag(options, flag, optarg);
        if (wanted) {
            report("--%s takes %s, not '%s'", flags[index].name, wanted, optarg);
            return false;
        }
    }
    if (optind < count && strcmp(arguments[optind - 1], "--")) {
        report("'%s' is no option; a command goes after --", arguments[optind]);
        return false;
    }
    options->command = optind < count ? arguments + optind : NULL;
    return true;
}
