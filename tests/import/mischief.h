/* Makes the test program a helper that misbehaves on demand. It stands between the library and
 * `send`, and takes its orders from memory that all the processes share. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum mischief_kind {
    BEHAVE,
    /* What a worker does in place of its reply. */
    CRASH,
    EXIT,
    BE_KILLED,
    HANG,
    CUT_OFF, /* at `offset` */
    GARBLE,  /* the four bytes at `offset` become `word` */
    /* In place of its greeting. */
    BE_ANOTHER_VERSION,
    /* What the helper does in place of serving. */
    NEVER_ANSWER,
    FORGET_TO_SERVE,
} mischief_kind;

typedef struct mischief {
    mischief_kind kind;
    size_t offset;
    uint32_t word;

    /* What the last worker found as it replied. */
    atomic_int worker;
    int helper;
    size_t reply_size;
    uint8_t reply[8192];
    int open_files;
    bool can_open_files;
    bool can_dump_core;
    bool can_take_a_gibibyte;
} mischief;
extern mischief *orders;

/* Call it first. If this is a helper it does not return. */
void mischief_begin(char **argv);
