/* Finds what a mistyped word was meant to be. */
#pragma once

#include <stddef.h>

typedef struct word_guess {
    const char *word; /* as typed */
    size_t length;
    const char *best; /* NULL until a candidate is close enough */
    size_t distance;
} word_guess;

/* Makes `candidate` the best if it is close to the word, and closer than those before it. */
void guess_consider(word_guess *guess, const char *candidate);
