/* Writes a GLB file. Binary numbers are as this machine has them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct glb_part {
    FILE *stream;
    char *bytes;
    size_t size;
} glb_part;

typedef struct glb {
    FILE *json; /* for the caller's members of the top object, each with a comma after it */
    glb_part members, accessors, views, data;
    int accessor_count;
    int view_count;
} glb;

/* Ends the program when memory is short. */
void glb_begin(glb *file);
/* Each returns the index of what it adds: a buffer view, or an accessor. */
int glb_add_view(glb *file, const void *data, size_t size);
int glb_add_vectors(glb *file, const void *floats, size_t count, int components);
int glb_add_indices(glb *file, const void *words, size_t count);
/* Writes it out and frees it. False if memory ran short. */
bool glb_end(glb *file, FILE *to);

/* Makes a file with `write`. If that fails, it says why. */
bool save_file(const char *path, bool (*write)(const void *user, FILE *to), const void *user);
