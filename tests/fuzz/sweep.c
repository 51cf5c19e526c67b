/* Runs each fuzz target over its seeds, and over truncations and mutations of them that are the
 * same every time. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/targets.h"

enum {
    MOST_SEEDS = 32,
    TRUNCATIONS = 100, /* for each target */
    MUTANTS = 600,
    GENERATIONS = 4, /* how many mutations may pile up */
};

static file_bytes seeds[MOST_SEEDS];
static uint32_t seed_count;

void fuzz_add_seed(const file_bytes *seed)
{
    assert_in_range(seed_count, 0, MOST_SEEDS - 1);
    seeds[seed_count++] = *seed;
}

/* From a block of just that size, so that a read past the end is seen. */
static bool run_copy(const fuzz_target *target, const uint8_t *data, size_t size)
{
    uint8_t *copy = malloc(size + !size);
    bool accepted = fuzz_run(target, memcpy(copy, data, size), size);
    free(copy);
    return accepted;
}

static void mutate_bytes(const fuzz_target *target, file_bytes *file, uint64_t *random)
{
    if (file->size <= 4)
        return;
    size_t at = test_random(random, (uint32_t)file->size - 3);
    size_t size;
    const char *word = fuzz_pick_word(target->words, random, &size);
    switch (test_random(random, 6)) {
    case 0:
        set_u32(file, at, fuzz_pick_edge(random));
        break;
    case 1:
        fuzz_splice(file, at, test_random(random, 5), word, size);
        break;
    case 2:
        fuzz_splice(file, at, 1 + test_random(random, 4), "", 0);
        break;
    case 3:
        file->data[at] = (uint8_t)test_random(random, 256);
        break;
    default:
        file->data[at] ^= 1 << test_random(random, 8);
    }
    if (target->mend)
        target->mend(file);
}

static void sweep(void **state)
{
    const fuzz_target *target = *state;
    seed_count = 0;
    target->make_seeds();
    assert_true(seed_count > 0);
    for (uint32_t i = 0; i < seed_count; i++) {
        if (!run_copy(target, seeds[i].data, seeds[i].size))
            fail_msg("seed %u was refused", i);
    }

    uint64_t random = 0;
    for (uint32_t i = 0; i < TRUNCATIONS; i++) {
        const file_bytes *seed = &seeds[test_random(&random, seed_count)];
        run_copy(target, seed->data, test_random(&random, (uint32_t)seed->size));
    }
    static file_bytes file;
    for (uint32_t i = 0, age = 0; i < MUTANTS; i++) {
        if (!age)
            file = seeds[test_random(&random, seed_count)];
        if (!target->mutate || !test_random(&random, 4) || !target->mutate(&file, &random))
            mutate_bytes(target, &file, &random);
        bool accepted = run_copy(target, file.data, file.size);
        age = accepted ? (age + 1) % GENERATIONS : 0;
    }
}

int main(void)
{
    struct CMUnitTest tests[32];
    size_t count = 0;
    for (; fuzz_targets[count]; count++) {
        const fuzz_target *target = fuzz_targets[count];
        tests[count] = (struct CMUnitTest){target->name, sweep, .initial_state = (void *)target};
    }
    return run_findings() + _cmocka_run_group_tests("sweep", tests, count, NULL, NULL);
}
