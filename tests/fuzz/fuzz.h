/* A target feeds any bytes to a parser, and asserts that the outcome is sound. libfuzzer.c searches
 * with them for as long as it is asked to, and sweep.c runs them briefly as a test. */
#pragma once

#include "import/support.h"

typedef struct fuzz_target {
    const char *name;
    void (*make_seeds)(void); /* passes valid inputs to fuzz_add_seed */
    /* True if the input was accepted. */
    bool (*run)(const uint8_t *data, size_t size);
    /* Optional: a change that knows the format. False if it made none. */
    bool (*mutate)(file_bytes *file, uint64_t *random);
    /* Optional: mends lengths and checksums after a change that did not. */
    void (*mend)(file_bytes *file);
    const char *words; /* a dictionary, with | between the entries */
} fuzz_target;

/* It ends with NULL. */
extern const fuzz_target *const fuzz_targets[];

/* Each driver defines this. */
void fuzz_add_seed(const file_bytes *seed);

/* Runs the target, and fails if it leaves any of the host's memory allocated. */
bool fuzz_run(const fuzz_target *target, const uint8_t *data, size_t size);

/* For the targets. */

void fuzz_add_bytes(const void *seed, size_t size);

/* It has one thread. It fills new memory with `fuzz_filling`, and fails the test if it is asked for
 * more than `fuzz_limits` can explain. */
sco_host *fuzz_host(void);
extern uint8_t fuzz_filling;
extern const sco_limits fuzz_limits;

/* Like test_write, but replaces the file: a file system may flush one that is overwritten. */
const char *fuzz_write(const char *name, const void *data, size_t size);

/* Valid UTF-8 with no control characters. */
void assert_printable(const char *text);
/* It blames the input, in a printable sentence. */
void assert_clean_error(const sco_error *error);

/* Replaces `size` bytes at `offset`. False if the result would not fit. */
bool fuzz_splice(file_bytes *file, size_t offset, size_t size, const void *data, size_t new_size);
/* The bits of a number at the edge of what an integer or a float holds. */
uint32_t fuzz_pick_edge(uint64_t *random);
/* One entry of a dictionary. */
const char *fuzz_pick_word(const char *words, uint64_t *random, size_t *size);
