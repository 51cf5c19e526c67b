/* One device and one scene draw each model in turn. Meanwhile the next model is read, and the last
 * picture is written. */
#include "batch.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "batch_list.h"
#include "figures.h"
#include "output.h"
#include "sequence.h"
#include "shot.h"

typedef struct cli_batch {
    const cli_settings *settings;
    sco_host *host;
    batch_list list;
    size_t written; /* the writing task's, while there is one */
    bool device_has_failed;
    bool is_over;

    cli_settings next_settings;
    model_load next;
    sco_task *loading;

    cli_settings drawn_settings;
    cli_shot shot;

    output_target output;
    sco_picture picture;
    sco_task *writing;
} cli_batch;

bool wants_batch(const cli_settings *settings)
{
    return settings->path_count > 1 || (settings->model && strcmp(settings->model, "-") == 0);
}

static exit_status check_request(const cli_settings *settings)
{
    const char *folder = settings->output;
    if (wants_sequence(settings))
        return report(STATUS_USAGE, "several models give one picture each; for frames or video, "
                                    "render one model at a time");
    if (!names_folder(folder))
        return report(STATUS_USAGE, "for several models -o takes a folder, such as out/, not '%s'",
                      folder);
    if (access(folder, W_OK | X_OK) == 0)
        return STATUS_DONE;
    if (errno != ENOENT)
        return report_unwritable(folder, errno);
    return check_writable(folder) ? STATUS_DONE : STATUS_FILE;
}

static void start_loading(cli_batch *batch, size_t index)
{
    batch->next_settings = *batch->settings;
    batch->next = (model_load){.settings = &batch->next_settings, .host = batch->host};
    if (index == batch->list.count)
        return;
    batch->next_settings.model = batch->list.items[index].model;
    batch->loading = sco_task_start(batch->host, load_model, &batch->next);
}

static void finish_task(sco_task **task)
{
    sco_task_finish(*task);
    *task = NULL;
}

/* Hands the model at `index` to the shot, and begins to read the one after it. */
static void advance(cli_batch *batch, size_t index)
{
    finish_task(&batch->loading);
    shot_clear(&batch->shot);
    batch->drawn_settings = batch->next_settings;
    batch->shot.model = batch->next;
    batch->shot.settings = batch->shot.model.settings = &batch->drawn_settings;
    start_loading(batch, index + 1);
}

static exit_status plan_output(const cli_batch *batch, const batch_item *item,
                               output_target *output)
{
    const char *folder = batch->settings->output;
    int length = name_in_folder(output->path, folder, item->model, item->number, output->type);
    if (length >= PATH_MAX)
        return report_unwritable(output->path, ENAMETOOLONG);
    output->new_folder = folder;
    bool is_missing = access(folder, F_OK) != 0;
    return is_missing || check_writable(output->path) ? STATUS_DONE : STATUS_FILE;
}

static exit_status draw(cli_batch *batch, sco_picture *picture)
{
    cli_shot *shot = &batch->shot;
    if (!shot->model.model)
        return report_file_error(&shot->model.error);
    exit_status status = film_plan(&shot->film, shot->settings, shot->model.model);
    sco_error error;
    if (status != STATUS_DONE || (shot_stage(shot, &error) && shot_take(shot, picture, &error)))
        return status;
    /* A loss may be this model's doing. A rebuild that has failed is the end for all. */
    bool is_loss = error.code == SCO_ERROR_DEVICE_LOST;
    batch->is_over = error.code == SCO_ERROR_DEVICE || (sco_gpu_loss(shot->gpu) && !is_loss);
    batch->device_has_failed |= batch->is_over || is_loss;
    return report(STATUS_FILE, "%s: %s", shot->settings->model, error.message);
}

static void write_picture(void *user)
{
    cli_batch *batch = user;
    uint64_t start = sco_now();
    if (output_write(&batch->output, &batch->picture, batch->host) == STATUS_DONE)
        batch->written++;
    free(batch->picture.pixels);
    sco_trace_span(batch->host, "write the picture", start);
}

static void render_item(cli_batch *batch, size_t index)
{
    output_target output = {.type = batch->settings->format};
    sco_picture picture = {0};
    advance(batch, index);
    exit_status status = plan_output(batch, &batch->list.items[index], &output);
    if (status == STATUS_DONE)
        status = draw(batch, &picture);
    if (status != STATUS_DONE) {
        free(picture.pixels);
        return;
    }
    finish_task(&batch->writing);
    batch->output = output;
    batch->picture = picture;
    batch->writing = sco_task_start(batch->host, write_picture, batch);
}

static exit_status render_items(cli_batch *batch)
{
    size_t count = batch->list.count;
    for (size_t i = 0; i < count && !batch->is_over; i++) {
        report_progress(PROGRESS_MODELS, "Model %zu of %zu", i + 1, count);
        render_item(batch, i);
    }
    finish_task(&batch->writing);
    end_progress(PROGRESS_MODELS);
    exit_status status = batch->device_has_failed
                             ? STATUS_DEVICE
                             : figures_save(batch->shot.gpu, batch->settings->stats);
    if (batch->written == count)
        return status;
    return report(status == STATUS_DONE ? STATUS_FILE : status, "%zu of %zu model%s failed",
                  count - batch->written, count, count == 1 ? "" : "s");
}

exit_status render_batch(const cli_settings *settings, sco_host *host)
{
    cli_batch batch = {.settings = settings, .host = host};
    exit_status status = check_request(settings);
    if (status == STATUS_DONE)
        status = batch_list_read(&batch.list, settings);
    if (status == STATUS_DONE) {
        start_loading(&batch, 0);
        status = shot_open_empty(&batch.shot, settings, host, settings->format == SCO_PICTURE_EXR);
        if (status == STATUS_DONE)
            status = render_items(&batch);
        finish_task(&batch.loading);
        sco_model_destroy(batch.next.model);
        shot_close(&batch.shot);
    }
    batch_list_free(&batch.list);
    return status;
}
