#include "import/images.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "import/picture/codec.h"
#include "import/picture/pixels.h"

typedef struct image_job {
    const sco_loader *loader;
    sco_model_image *image;
    sco_image_source *source;
    sco_error errors[2]; /* for each of the source's pictures */
} image_job;

static sco_decoder make_decoder(const sco_loader *loader, sco_bytes bytes, sco_error *error)
{
    return (sco_decoder){
        .host = loader->host,
        .budget = &loader->budget,
        .data = bytes.data,
        .size = bytes.size,
        .size_hint = loader->options.texture_size_hint,
        .skip_pixels = loader->options.skip_pixels,
        .error = error,
    };
}

/* Leaves the picture zeroed if there is none, or if it cannot be decoded. */
static sco_picture decode_picture(const sco_loader *loader, sco_bytes bytes, sco_error *error)
{
    sco_decoder decoder = make_decoder(loader, bytes, error);
    if (!bytes.data || !sco_decode(&decoder))
        return (sco_picture){0};

    sco_picture picture = decoder.picture;
    if (picture.pixels && picture.format != SCO_PIXEL_RGBA8) {
        picture.pixels = sco_convert_pixels(loader->host, &decoder.picture, false, SCO_PIXEL_RGBA8);
        sco_free(loader->host, decoder.picture.pixels);
        if (!picture.pixels)
            sco_fail_memory(error);
    }
    picture.format = SCO_PIXEL_RGBA8;
    return picture;
}

/* Copies one channel, taking the nearest pixel where the sizes differ. */
static void copy_channel(const sco_picture *from, size_t from_channel, sco_picture *to,
                         size_t to_channel)
{
    uint8_t *out = (uint8_t *)to->pixels + to_channel;
    for (size_t y = 0; y < to->height; y++) {
        size_t from_y = y * from->height / to->height;
        const uint8_t *row = (const uint8_t *)from->pixels + 4 * from_y * from->width;
        for (size_t x = 0; x < to->width; x++, out += 4)
            *out = row[4 * (x * from->width / to->width) + from_channel];
    }
}

/* A picture that the material does not have counts as white, which leaves its factor alone. */
static void merge_pictures(const image_job *job, const sco_picture inputs[2], sco_picture *result)
{
    memset(result->pixels, 255, sco_picture_size(result));
    if (job->source->merge == SCO_MERGE_ROUGHNESS_METALNESS) {
        /* A metalness map that is lost must not turn the whole surface to metal. */
        if (job->errors[1].code)
            copy_channel(&(sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[4]){0}}, 2, result, 2);
        for (size_t i = 0; i < 2; i++) {
            if (inputs[i].pixels)
                copy_channel(&inputs[i], 1 + i, result, 1 + i);
        }
        return;
    }
    for (size_t channel = 0; channel < 3 && inputs[0].pixels; channel++)
        copy_channel(&inputs[0], channel, result, channel);
    /* An opacity map is either a cut-out with alpha of its own, or shades of grey. */
    if (inputs[1].pixels)
        copy_channel(&inputs[1], sco_picture_is_opaque(&inputs[1]) ? 1 : 3, result, 3);
}

static void decode_merged(image_job *job)
{
    sco_host *host = job->loader->host;
    sco_picture inputs[2];
    for (size_t i = 0; i < 2; i++)
        inputs[i] = decode_picture(job->loader, job->source->pictures[i].bytes, &job->errors[i]);

    sco_picture *result = &job->image->picture;
    *result = inputs[sco_pixel_count(&inputs[1]) > sco_pixel_count(&inputs[0])];
    if (result->pixels) {
        result->pixels = sco_alloc(host, sco_picture_size(result));
        if (result->pixels)
            merge_pictures(job, inputs, result);
        else
            sco_fail_memory(&job->errors[0]);
    }
    sco_free(host, inputs[0].pixels);
    sco_free(host, inputs[1].pixels);
}

/* Normals lean every way about +Z, while heights are grey, or a copy of the colours. */
static bool looks_like_normals(const sco_picture *picture)
{
    double mean[3] = {0};
    const uint8_t *pixels = picture->pixels;
    for (size_t i = 0; i < sco_pixel_count(picture); i++) {
        for (size_t c = 0; c < 3; c++)
            mean[c] += pixels[4 * i + c];
    }
    for (size_t c = 0; c < 3; c++)
        mean[c] /= (double)sco_pixel_count(picture);
    return fabs(mean[0] - 128) < 32 && fabs(mean[1] - 128) < 32 && mean[2] > 192;
}

static void decode_single(image_job *job)
{
    sco_picture *picture = &job->image->picture;
    *picture = decode_picture(job->loader, job->source->pictures[0].bytes, &job->errors[0]);
    if (job->source->merge && picture->pixels && !looks_like_normals(picture)) {
        sco_free(job->loader->host, picture->pixels);
        *picture = (sco_picture){0};
    }
}

typedef struct image_queue {
    image_job **jobs;
    size_t count;
    atomic_size_t finished;
    atomic_bool is_cancelled;
} image_queue;

static void note_finished(image_queue *queue, const sco_model_load_desc *options)
{
    float share = (float)++queue->finished / (float)queue->count;
    float done = 1 - (1 - SCO_PROGRESS_PARSED) * (1 - share);
    if (options->progress && !options->progress(options->user, done))
        queue->is_cancelled = true;
}

static void run_job(void *user, size_t index)
{
    image_queue *queue = user;
    if (queue->is_cancelled)
        return;
    image_job *job = queue->jobs[index];
    uint64_t start = sco_now();
    if (job->source->merge == SCO_MERGE_NONE || job->source->merge == SCO_MERGE_ONLY_NORMALS)
        decode_single(job);
    else
        decode_merged(job);
    sco_trace_span(job->loader->host, "decode texture", start);
    note_finished(queue, &job->loader->options);
}

static size_t encoded_size(const image_job *job)
{
    return job->source->pictures[0].bytes.size + job->source->pictures[1].bytes.size;
}

static int compare_largest_first(const void *a, const void *b)
{
    size_t first = encoded_size(*(image_job *const *)a);
    size_t second = encoded_size(*(image_job *const *)b);
    return (first < second) - (first > second);
}

/* Gives a job to each of the material's images. */
static void use_material(sco_loader *loader, const sco_model_material *material, image_job *jobs)
{
    for (int slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
        if (!material->textures[slot].image)
            continue;
        ptrdiff_t i = material->textures[slot].image - loader->images;
        jobs[i].loader = loader;
        jobs[i].image = &loader->images[i];
        jobs[i].source = &loader->image_sources[i];
    }
}

static void find_used_images(sco_loader *loader, image_job *jobs)
{
    for (uint32_t m = 0; m < loader->model->mesh_count; m++) {
        const sco_model_mesh *mesh = &loader->model->meshes[m];
        for (uint32_t p = 0; p < mesh->primitive_count; p++) {
            if (mesh->primitives[p].material)
                use_material(loader, mesh->primitives[p].material, jobs);
        }
    }
}

static void read_files(sco_loader *loader, image_job *job)
{
    for (size_t i = 0; i < 2; i++) {
        sco_picture_source *picture = &job->source->pictures[i];
        sco_error error;
        if (picture->file &&
            !sco_files_read(&loader->files, picture->file, &picture->bytes, &error))
            job->errors[i] = error;
        if (job->errors[i].code == SCO_ERROR_LIMIT)
            sco_loader_set_error(loader, SCO_ERROR_LIMIT, "%s", job->errors[i].message);
    }
}

/* By their headers, so that too many pixels are refused before any is decoded. */
static uint64_t measure_pictures(sco_loader *loader, const image_job *job)
{
    uint64_t size = 0;
    for (size_t i = 0; i < 2; i++) {
        const sco_picture_source *picture = &job->source->pictures[i];
        sco_error error;
        sco_decoder decoder = make_decoder(loader, picture->bytes, &error);
        decoder.skip_pixels = true;
        if (sco_decode(&decoder))
            size = sco_saturating_add(size, decoder.decoded_size);
        else if (error.code == SCO_ERROR_LIMIT)
            sco_loader_set_error(loader, SCO_ERROR_LIMIT, "texture %s: %s",
                                 SCO_OR(picture->file, job->image->name), error.message);
    }
    return size;
}

static void report_errors(sco_loader *loader, const image_job *job)
{
    for (size_t i = 0; i < 2; i++) {
        const sco_error *error = &job->errors[i];
        if (error->code == SCO_ERROR_HOST_MEMORY)
            sco_loader_fail_memory(loader);
        else if (error->code && !job->source->pictures[i].bytes.data)
            sco_loader_warn(loader, "a texture is left out: %s", error->message);
        else if (error->code)
            sco_loader_warn(loader, "a texture is left out: %s: %s",
                            SCO_OR(job->source->pictures[i].file, job->image->name),
                            error->message);
    }
}

/* Some factors are set to 1 only to let a map through. Without it they would make the whole surface
 * glow, or turn it to metal. */
static void empty_slot(sco_model_material *material, sco_texture_slot slot)
{
    material->textures[slot].image = NULL;
    if (slot == SCO_TEXTURE_EMISSIVE)
        memset(material->emissive, 0, sizeof material->emissive);
    else if (slot == SCO_TEXTURE_METALLIC_ROUGHNESS)
        material->metallic = 0;
}

static void empty_slots_without_picture(sco_loader *loader, const image_job *jobs)
{
    for (uint32_t m = 0; m < loader->model->material_count; m++) {
        for (int slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
            const sco_model_image *image = loader->materials[m].textures[slot].image;
            if (image && jobs[image - loader->images].image && !image->picture.width)
                empty_slot(&loader->materials[m], slot);
        }
    }
}

bool sco_load_images(sco_loader *loader)
{
    uint32_t count = loader->model->image_count;
    image_job *jobs = sco_loader_scratch(loader, count, sizeof *jobs);
    image_job **queue = sco_loader_scratch(loader, count, sizeof(image_job *));
    if (!jobs || !queue)
        return false;

    find_used_images(loader, jobs);
    size_t queued = 0;
    uint64_t size = 0;
    for (uint32_t i = 0; i < count && !loader->failed; i++) {
        if (jobs[i].image) {
            read_files(loader, &jobs[i]);
            size = sco_saturating_add(size, measure_pictures(loader, &jobs[i]));
            queue[queued++] = &jobs[i];
        }
    }
    if (loader->failed ||
        (!loader->options.skip_pixels && !sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, size)))
        return false;
    /* So that no worker starts on a large image when the others are nearly done. */
    qsort(queue, queued, sizeof(image_job *), compare_largest_first);
    image_queue shared = {.jobs = queue, .count = queued};
    sco_parallel_for(loader->host, queued, run_job, &shared);
    if (shared.is_cancelled)
        return sco_loader_fail_cancelled(loader);

    for (uint32_t i = 0; i < count; i++) {
        if (jobs[i].image)
            report_errors(loader, &jobs[i]);
    }
    empty_slots_without_picture(loader, jobs);
    return !loader->failed;
}
