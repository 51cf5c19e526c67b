/* The program that scripts/fuzz runs. SCORIA_FUZZ_TARGET names the target; without it, the names
 * are listed. The target's seeds and dictionary are first written to the working folder. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static const fuzz_target *target;

void fuzz_add_seed(const file_bytes *seed)
{
    static int count;
    char path[32];
    snprintf(path, sizeof path, "corpus/seed-%d", count++);
    sco_error error;
    assert_ok(sco_blob_save(&(sco_blob){seed->data, seed->size}, path, &error), &error);
}

static void write_dictionary(const char *words)
{
    FILE *file = fopen("dictionary", "w");
    assert_non_null(file);
    fputc('"', file);
    for (; *words; words++) {
        if (*words == '|')
            fputs("\"\n\"", file);
        else
            fprintf(file, "\\x%02x", (uint8_t)*words);
    }
    fputs("\"\n", file);
    assert_int_equal(fclose(file), 0);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *name = getenv("SCORIA_FUZZ_TARGET");
    for (const fuzz_target *const *each = fuzz_targets; *each; each++) {
        if (!name)
            puts((*each)->name);
        else if (strcmp(name, (*each)->name) == 0)
            target = *each;
    }
    if (name && !target)
        fprintf(stderr, "there is no target named %s\n", name);
    if (!target)
        exit(name ? 2 : 0);

    setenv("CMOCKA_TEST_ABORT", "1", 1);
    mkdir("corpus", 0777);
    target->make_seeds();
    write_dictionary(target->words);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run(target, data, size);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    static file_bytes file;
    if (size > sizeof file.data || capacity < sizeof file.data)
        return LLVMFuzzerMutate(data, size, capacity);
    memcpy(file.data, data, size);
    file.size = size;

    uint64_t random = seed;
    if (!target->mutate || !test_random(&random, 4) || !target->mutate(&file, &random)) {
        file.size = LLVMFuzzerMutate(file.data, file.size, sizeof file.data);
        if (target->mend && test_random(&random, 8))
            target->mend(&file);
    }
    memcpy(data, file.data, file.size);
    return file.size;
}
