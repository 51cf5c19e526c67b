/* The kinds of value that options take. Each parser says whether the text is one. */
#pragma once

#include "options.h"

bool parse_text(const cli_option *option, const char *text, void *field);       /* const char * */
bool parse_number(const cli_option *option, const char *text, void *field);     /* double */
bool parse_count(const cli_option *option, const char *text, void *field);      /* int */
bool parse_choice(const cli_option *option, const char *text, void *field);     /* int */
bool parse_axis(const cli_option *option, const char *text, void *field);       /* int */
bool parse_size(const cli_option *option, const char *text, void *field);       /* picture_size */
bool parse_bytes(const cli_option *option, const char *text, void *field);      /* uint64_t */
bool parse_point(const cli_option *option, const char *text, void *field);      /* number_list */
bool parse_orbit(const cli_option *option, const char *text, void *field);      /* number_list */
bool parse_background(const cli_option *option, const char *text, void *field); /* background */
bool parse_limit(const cli_option *option, const char *text, void *field);      /* sco_limits */

typedef struct phrase {
    char text[512];
} phrase;
/* What the option takes, such as "x, y or z" or "a number from 1 to 16". */
phrase describe_value(const cli_option *option);
/* Its help, with its choices and its default. */
phrase explain_option(const cli_option *option);

/* Reads decimal digits and nothing else. Returns what follows them, or NULL if there are none. */
const char *read_whole_number(const char *text, unsigned long *number);
