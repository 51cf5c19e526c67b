/* scoria render. Writing the picture overlaps the device's end. */
#include <stdlib.h>

#include "figures.h"
#include "output.h"
#include "shot.h"

typedef struct picture_job {
    sco_host *host;
    output_target output;
    sco_picture picture;
    exit_status status;
} picture_job;

static bool take_picture(cli_shot *shot, sco_picture *picture, sco_error *error)
{
    uint64_t start = sco_now();
    picture->width = shot->settings->size.width;
    picture->height = shot->settings->size.height;
    picture->format = shot->is_float ? SCO_PIXEL_RGBA16F : SCO_PIXEL_RGBA8;
    if (!shot_draw(shot, error))
        return false;

    size_t size = sco_pixel_size(picture->format) * picture->width * picture->height;
    picture->pixels = malloc(size);
    if (!picture->pixels) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "there is no memory for a picture this large"};
        return false;
    }
    bool done = sco_image_read(shot->gpu, shot->target, NULL, picture->pixels, size, error);
    sco_trace_span(shot->host, "draw the picture", start);
    return done;
}

static void write_picture(void *user)
{
    picture_job *job = user;
    uint64_t start = sco_now();
    job->status = output_write(&job->output, &job->picture, job->host);
    sco_trace_span(job->host, "write the picture", start);
}

exit_status run_render(const cli_settings *settings, sco_host *host)
{
    picture_job job = {.host = host};
    exit_status status = output_plan(&job.output, settings->output, settings->model);
    if (status != STATUS_DONE)
        return status;

    cli_shot shot;
    sco_error error;
    status = shot_open(&shot, settings, host, job.output.type == SCO_PICTURE_EXR);
    if (status == STATUS_DONE && !take_picture(&shot, &job.picture, &error))
        status = report_device_error(&error);
    sco_task *writing = status == STATUS_DONE ? sco_task_start(host, write_picture, &job) : NULL;
    if (status == STATUS_DONE)
        status = figures_save(shot.gpu, settings->stats);
    shot_close(&shot);
    sco_task_finish(writing);
    free(job.picture.pixels);
    return status == STATUS_DONE ? job.status : status;
}
