#include "glb.h"

#include <math.h>
#include <stdlib.h>

static FILE *open_part(glb_part *part)
{
    part->stream = open_memstream(&part->bytes, &part->size);
    if (!part->stream) {
        perror("open_memstream");
        exit(EXIT_FAILURE);
    }
    return part->stream;
}

static bool close_part(glb_part *part)
{
    bool failed = ferror(part->stream);
    return fclose(part->stream) == 0 && !failed;
}

static void pad(FILE *stream, int byte)
{
    for (long size = ftell(stream); size % 4; size++)
        fputc(byte, stream);
}

void glb_begin(glb *file)
{
    *file = (glb){0};
    file->json = open_part(&file->members);
    open_part(&file->accessors);
    open_part(&file->views);
    open_part(&file->data);
    fputs("{\"asset\":{\"version\":\"2.0\"},", file->json);
}

int glb_add_view(glb *file, const void *data, size_t size)
{
    fprintf(file->views.stream, "%s{\"buffer\":0,\"byteOffset\":%ld,\"byteLength\":%zu}",
            file->view_count ? "," : "", ftell(file->data.stream), size);
    fwrite(data, 1, size, file->data.stream);
    pad(file->data.stream, 0);
    return file->view_count++;
}

static void print_bound(FILE *json, const float *floats, size_t count, int components,
                        float (*choose)(float, float))
{
    for (int axis = 0; axis < components; axis++) {
        float bound = floats[axis];
        for (size_t i = 1; i < count; i++)
            bound = choose(bound, floats[i * components + axis]);
        fprintf(json, "%c%.9g", axis ? ',' : '[', bound);
    }
    fputc(']', json);
}

int glb_add_vectors(glb *file, const void *floats, size_t count, int components)
{
    FILE *json = file->accessors.stream;
    fprintf(json, "%s{\"bufferView\":%d,\"componentType\":5126,\"type\":\"VEC%d\",\"count\":%zu",
            file->accessor_count ? "," : "", glb_add_view(file, floats, 4 * count * components),
            components, count);
    fputs(",\"min\":", json);
    print_bound(json, floats, count, components, fminf);
    fputs(",\"max\":", json);
    print_bound(json, floats, count, components, fmaxf);
    fputc('}', json);
    return file->accessor_count++;
}

int glb_add_indices(glb *file, const void *words, size_t count)
{
    fprintf(file->accessors.stream,
            "%s{\"bufferView\":%d,\"componentType\":5125,\"type\":\"SCALAR\",\"count\":%zu}",
            file->accessor_count ? "," : "", glb_add_view(file, words, 4 * count), count);
    return file->accessor_count++;
}

static void write_chunk(const glb_part *part, const char type[4], FILE *to)
{
    fwrite(&(uint32_t){(uint32_t)part->size}, 4, 1, to);
    fwrite(type, 1, 4, to);
    fwrite(part->bytes, 1, part->size, to);
}

bool glb_end(glb *file, FILE *to)
{
    bool ok = close_part(&file->accessors);
    ok &= close_part(&file->views);
    ok &= close_part(&file->data);
    if (ok)
        fprintf(file->json,
                "\"accessors\":[%s],\"bufferViews\":[%s],\"buffers\":[{\"byteLength\":%zu}]}",
                file->accessors.bytes, file->views.bytes, file->data.size);
    pad(file->json, ' ');
    ok &= close_part(&file->members);
    if (ok) {
        fputs("glTF", to);
        fwrite((uint32_t[]){2, (uint32_t)(28 + file->members.size + file->data.size)}, 4, 2, to);
        write_chunk(&file->members, "JSON", to);
        write_chunk(&file->data, "BIN", to);
    }
    free(file->members.bytes);
    free(file->accessors.bytes);
    free(file->views.bytes);
    free(file->data.bytes);
    return ok;
}

bool save_file(const char *path, bool (*write)(const void *user, FILE *to), const void *user)
{
    FILE *file = fopen(path, "wb");
    if (file) {
        bool is_written = write(user, file) && !ferror(file);
        if (fclose(file) == 0 && is_written)
            return true;
    }
    perror(path);
    return false;
}
