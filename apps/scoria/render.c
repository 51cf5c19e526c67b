/* scoria render. Writing the picture overlaps the device's end. */
#include <stdlib.h>

#include "batch.h"
#include "figures.h"
#include "heap.h"
#include "output.h"
#include "sequence.h"
#include "shot.h"

typedef struct picture_job {
    sco_host *host;
    output_target output;
    sco_picture picture;
    exit_status status;
} picture_job;

static void write_picture(void *user)
{
    picture_job *job = user;
    uint64_t start = sco_now();
    job->status = output_write(&job->output, &job->picture, job->host);
    sco_trace_span(job->host, "write the picture", start);
}

exit_status run_render(const cli_settings *settings, sco_host *host)
{
    if (wants_batch(settings))
        return render_batch(settings, host);
    if (settings->format && !names_folder(settings->output))
        return report(STATUS_USAGE, "--format needs -o to be a folder, such as out/, not '%s'",
                      settings->output);
    if (wants_sequence(settings))
        return render_sequence(settings, host);
    tune_heap_for_one_picture(settings->model);
    picture_job job = {.host = host};
    exit_status status =
        output_plan(&job.output, settings->output, settings->model, settings->format);
    if (status != STATUS_DONE)
        return status;

    cli_shot shot;
    sco_error error;
    status = shot_open(&shot, settings, host, job.output.type == SCO_PICTURE_EXR);
    give_back_free_pages();
    if (status == STATUS_DONE && !shot_take(&shot, &job.picture, &error))
        status = report_device_error(&error);
    sco_task *writing = status == STATUS_DONE ? sco_task_start(host, write_picture, &job) : NULL;
    if (status == STATUS_DONE)
        status = figures_save(shot.gpu, settings->stats);
    shot_close(&shot);
    sco_task_finish(writing);
    free(job.picture.pixels);
    return status == STATUS_DONE ? job.status : status;
}
