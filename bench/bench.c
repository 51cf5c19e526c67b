#include "bench.h"

#include <stdio.h>
#include <stdlib.h>

sco_error error;

void give_up(const char *what)
{
    fprintf(stderr, "%s failed: %s\n", what, error.message);
    exit(EXIT_FAILURE);
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

double milliseconds_since(uint64_t start)
{
    return (double)(sco_now() - start) / 1e6;
}
