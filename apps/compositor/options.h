/* The command line. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_OUTPUTS = 16
};

struct options {
    const char *backend; /* NULL leaves the choice to wlroots */
    const char *device;
    int outputs; /* 0 if it was not given, like the size */
    int width;
    int height;
    /* For each output, in the order that they appear. */
    float scales[MOST_OUTPUTS];
    int transforms[MOST_OUTPUTS];
    uint32_t background; /* 0xRRGGBBff, or 0 for the wallpaper */
    bool no_effects;
    bool virtual_input;
    bool validate;
    bool verbose;
    char **command; /* ends with NULL; NULL if there is none */
};

/* If the program should end now, as after --help or a mistake, returns false with its status. */
bool options_parse(struct options *options, int count, char **arguments, int *status);
