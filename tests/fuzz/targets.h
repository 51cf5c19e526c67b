#pragma once

#include "fuzz/fuzz.h"

extern const fuzz_target fuzz_dds_ktx2, fuzz_hdr, fuzz_exr, fuzz_tga_bmp, fuzz_png_jpeg_webp;

void seed_dds_ktx2(void);
void seed_hdr(void);
void seed_exr(void);
void seed_tga_bmp(void);
void seed_png_jpeg_webp(void);

extern const fuzz_target fuzz_encodings, fuzz_fbx, fuzz_collada_3mf_3ds, fuzz_replies, fuzz_spirv,
    fuzz_cache;
extern const fuzz_target fuzz_gltf, fuzz_draco;

void seed_gltf(void);
void seed_draco(void);
size_t draco_encode_grid(int speed, uint8_t *out, size_t capacity);

/* Gives the mutator a valid document to graft parts from. */
void gltf_mutator_learn(const void *json, size_t size);
bool gltf_mutate(file_bytes *file, uint64_t *random);
void gltf_mend(file_bytes *file);

extern const fuzz_target fuzz_obj, fuzz_mtl, fuzz_ply, fuzz_stl, fuzz_paths;

/* Loads the bytes as a file of that name, confined to its folder, and checks the outcome. */
bool fuzz_load(const char *name, const uint8_t *data, size_t size, const char *variant);

/* findings.c. Returns the number of failures. */
int run_findings(void);
