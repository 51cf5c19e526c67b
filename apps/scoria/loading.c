#include "loading.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "camera.h"
#include "demo/demo.h"

void read_model(model_load *load, sco_model_load_desc desc)
{
    const cli_settings *settings = load->settings;
    desc.struct_size = sizeof desc;
    desc.host = load->host;
    desc.scene = settings->scene;
    desc.variant = settings->variant;
    desc.up = settings->up;
    desc.limits = settings->limits;
    desc.confine = settings->confine;
    desc.isolator = settings->isolator;
    load->model = settings->model ? sco_model_load(settings->model, &desc, &load->error)
                                  : demo_create(load->host, &load->error);
}

void load_model(void *user)
{
    model_load *load = user;
    uint64_t start = sco_now();
    read_model(load, (sco_model_load_desc){0});
    if (load->model && !choose_camera(load->settings, load->model, &load->camera, &load->error))
        release_model(load);
    sco_trace_span(load->host, "load the model", start);
}

void release_model(model_load *load)
{
    if (load->settings->model)
        sco_model_destroy(load->model);
    else
        demo_destroy(load->model);
    load->model = NULL;
    load->lacks_pixels = false;
}

/* The contents of a regular file, or NULL. Explaining a failure is left to the importer. */
static void *peek(const char *path, uint64_t limit, size_t *size)
{
    const off_t largest = (off_t)1 << 30;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size < 1 ||
        status.st_size > largest || (limit && (uint64_t)status.st_size > limit))
        return NULL;
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    *size = (size_t)status.st_size;
    void *bytes = malloc(*size);
    if (bytes && fread(bytes, 1, *size, file) != *size) {
        free(bytes);
        bytes = NULL;
    }
    fclose(file);
    return bytes;
}

/* The file's bytes name the cached result, so a picture that was seen before is not decoded. */
static sco_environment *open_environment(const char *path, const sco_limits *limits, sco_host *host,
                                         sco_error *error)
{
    size_t size = 0;
    void *bytes = peek(path, limits->file_size, &size);
    sco_environment_desc *desc =
        SCO_ENVIRONMENT_DESC(.host = host, .source = bytes, .source_size = bytes ? size : 0);
    sco_environment *environment = bytes ? sco_environment_find(desc) : NULL;
    if (!environment) {
        const sco_picture_load_desc *how = SCO_PICTURE_LOAD_DESC(.host = host, .limits = *limits);
        sco_picture *picture = bytes ? sco_picture_decode(bytes, size, how, NULL) : NULL;
        if (!picture) {
            desc->source = NULL;
            desc->source_size = 0;
            picture = sco_picture_load(path, how, error);
        }
        desc->picture = picture;
        if (picture)
            environment = sco_environment_create(desc, error);
        sco_picture_destroy(picture);
    }
    free(bytes);
    return environment;
}

void load_environment(void *user)
{
    environment_load *load = user;
    uint64_t start = sco_now();
    if (!load->path)
        load->environment =
            sco_environment_create(SCO_ENVIRONMENT_DESC(.host = load->host), &load->error);
    else if (strcmp(load->path, NO_ENVIRONMENT) != 0)
        load->environment = open_environment(load->path, &load->limits, load->host, &load->error);
    sco_trace_span(load->host, "load the environment", start);
}

void release_environment(environment_load *load)
{
    sco_environment_destroy(load->environment);
    load->environment = NULL;
}
