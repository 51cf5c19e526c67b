/* The command line as data. One table describes every command and option, and drives the
 * parser, the help, the manual page and the shells' completions. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <scoria/isolate.h>
#include <scoria/limits.h>

#include "report.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* As `--environment`: no light from far away. */
#define NO_ENVIRONMENT "none"

enum {
    MOST_FRAMES = 1000000
};

typedef struct picture_size {
    uint32_t width;
    uint32_t height;
} picture_size;

/* Numbers that were parted by commas. `count` is 0 if the option was not given. */
typedef struct number_list {
    size_t count;
    double values[3];
} number_list;

typedef struct background_choice {
    int kind; /* sco_background */
    float color[3];
} background_choice;

typedef enum cli_quality {
    QUALITY_UNSET,
    QUALITY_DEFAULT,
    QUALITY_FAST,
    QUALITY_BEST,
} cli_quality;

/* What was asked for. Zero, where the table has no default, means that the option was not given. */
typedef struct cli_settings {
    const struct cli_command *command; /* NULL only with `help` or `version` */
    const char *model;
    char **paths; /* of a command that takes many; `model` is the first */
    size_t path_count;
    bool help;
    bool version;
    bool json;

    const char *output;
    int format; /* sco_picture_type, of the pictures in a folder */
    picture_size size;
    background_choice background;
    int tone_mapper; /* sco_tone_mapper, or -1 to suit the output */
    double exposure;
    int samples;
    double anisotropy;
    bool fxaa;
    bool ambient_occlusion;
    bool bloom;
    bool no_depth_test;
    int debug_view; /* sco_debug_view */
    bool wireframe;
    bool grid;
    const char *environment;
    int no_shadows;
    bool ground;

    const char *scene;
    const char *variant;
    int up; /* sco_up_axis */
    const char *confine;
    sco_limits limits;
    double reader_seconds;
    int reader_mebibytes;
    sco_isolator *isolator; /* made from those two, while the command runs */

    int instances; /* of the built-in scene */
    int lights;

    const char *animation;
    double time; /* or -1 */
    double fps;
    bool turntable;

    const char *camera;
    number_list target;
    number_list orbit;
    double fov;
    bool orthographic;

    int quality; /* cli_quality */
    int steps;
    int shading; /* sco_shading */
    int culling; /* sco_culling */
    bool detail_levels;

    const char *device;
    int profile; /* sco_profile */
    bool validate;
    uint64_t memory_budget;
    const char *trace;
    const char *stats;
    int frames;

    bool overlay;
    bool uncapped;
    bool full_screen;
    double ui_scale;
    int quit_after;
} cli_settings;

typedef enum command_bit {
    FOR_NO_COMMAND = 1 << 0,
    FOR_RENDER = 1 << 1,
    FOR_INFO = 1 << 2,
    FOR_DEVICES = 1 << 3,
    FOR_BENCH = 1 << 4,
    FOR_VIEW = 1 << 5,
    FOR_OFFSCREEN = FOR_RENDER | FOR_BENCH,
    FOR_DRAWING = FOR_OFFSCREEN | FOR_VIEW,
} command_bit;

typedef enum model_need {
    MODEL_NONE,
    MODEL_OPTIONAL,
    MODEL_REQUIRED,
    MODEL_MANY,
} model_need;

typedef struct cli_command {
    const char *name;
    command_bit bit;
    model_need model;
    const char *synopsis; /* what follows the name */
    const char *summary;
    const char *example;
} cli_command;

typedef struct choice {
    const char *name;
    int value;
} choice;

/* Commands that need different defaults have an entry each, under the same name. */
typedef struct cli_option {
    const char *name; /* without the dashes */
    char letter;      /* or 0 */
    unsigned commands;
    const char *section; /* the heading that it is listed under */
    const char *help;

    /* The rest is unset for a switch, whose field is a bool. */
    const char *placeholder;
    const char *takes;       /* completes "--name takes ...", unless choices or a range say it */
    const char *suggestions; /* for shells to complete, where there are no choices */
    const char *fallback;    /* the default, as it would be typed */
    bool (*parse)(const struct cli_option *option, const char *text, void *field);
    const choice *choices; /* ends with a NULL name */
    double min;
    double max;

    size_t field; /* its offset in `settings` */
} cli_option;

/* Each ends with an entry whose name is NULL. */
extern const cli_command commands[];
extern const cli_option options[];

/* The names of the values that some options take. Each ends in the same way. */
extern const choice tone_mappers[];
extern const choice debug_views[];
extern const choice shadings[];
extern const choice up_axes[];

/* Fills `settings`, which points into `arguments`, or reports the mistake and returns false. It
 * gathers the operands at the start of `arguments`. */
bool parse_arguments(char **arguments, cli_settings *settings);

/* For one command, or with NULL for the program. */
void print_help(const cli_command *command);

exit_status run_render(const cli_settings *settings, sco_host *host);
exit_status run_view(const cli_settings *settings, sco_host *host);
exit_status run_bench(const cli_settings *settings, sco_host *host);
exit_status run_info(const cli_settings *settings, sco_host *host);
exit_status run_devices(const cli_settings *settings, sco_host *host);
