/* What the benchmarks share. */
#pragma once

#include <scoria/base.h>

extern sco_error error;

/* Ends the program with the message in `error`, unless `result` is true. */
#define MUST(result) ((result) ? (void)0 : give_up(#result))
_Noreturn void give_up(const char *what);

/* Sorts the values. */
double median(double *values, size_t count);
double milliseconds_since(uint64_t start);
