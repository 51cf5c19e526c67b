/* scoria render, for numbered frames and for video. Each frame is written while the next is drawn.
 */
#include "sequence.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "figures.h"
#include "output.h"
#include "shot.h"
#include "y4m.h"

typedef struct frame_job {
    const cli_shot *shot;
    output_target output; /* with no path for video */
    sco_picture picture;
    uint32_t number;
    exit_status status;
    bool reader_has_gone;
} frame_job;

/* Finds %d, or one such as %04d, in the path's last name. `*end` is just after it. */
static const char *find_number(const char *path, int *digits, const char **end)
{
    const char *slash = strrchr(path, '/');
    for (const char *at = slash ? slash : path; (at = strchr(at, '%')); at++) {
        bool is_padded = at[1] == '0' && at[2] >= '1' && at[2] <= '9' && at[3] == 'd';
        if (is_padded || at[1] == 'd') {
            *digits = is_padded ? at[2] - '0' : 1;
            *end = at + (is_padded ? 4 : 2);
            return at;
        }
    }
    return NULL;
}

static bool is_pattern(const char *path)
{
    int digits;
    const char *end;
    return find_number(path, &digits, &end) != NULL;
}

bool wants_sequence(const cli_settings *settings)
{
    return settings->output && (settings->frames || settings->fps > 0 || settings->turntable ||
                                is_pattern(settings->output));
}

/* `name` is kept, since the result may point into it. */
static exit_status plan_frame(output_target *output, char name[PATH_MAX + 1], const char *where,
                              uint32_t number)
{
    if (strcmp(where, "-") == 0) {
        *output = (output_target){0};
        return isatty(STDOUT_FILENO)
                   ? report(STATUS_USAGE, "-o - would write video to the terminal; redirect it")
                   : STATUS_DONE;
    }
    int digits;
    const char *end;
    const char *at = find_number(where, &digits, &end);
    if (!at)
        return report(STATUS_USAGE,
                      "for several frames -o takes a pattern such as 'frame%%04d.png', or - for "
                      "Y4M video, not '%s'",
                      where);
    /* A name that is cut short here is still too long for output_plan. */
    snprintf(name, PATH_MAX + 1, "%.*s%0*u%s", (int)(at - where), where, digits, number, end);
    return output_plan(output, name, NULL, SCO_PICTURE_AUTO);
}

static void write_frame(void *user)
{
    frame_job *job = user;
    uint64_t start = sco_now();
    if (job->output.path[0]) {
        job->status = output_write(&job->output, &job->picture, job->shot->host);
    } else {
        int failure = y4m_write(&job->picture, job->shot->film.fps, job->number == 0);
        job->reader_has_gone = failure == EPIPE;
        if (failure && failure != EPIPE)
            job->status = report_unwritable("standard output", failure);
    }
    sco_trace_span(job->shot->host, "write the picture", start);
}

static exit_status write_frames(cli_shot *shot, frame_job *job, char name[PATH_MAX + 1])
{
    sco_task *writing = NULL;
    for (uint32_t number = 0; number < shot->film.frame_count; number++) {
        sco_error error;
        sco_picture picture = {0};
        bool is_taken = shot_take(shot, &picture, &error);
        sco_task_finish(writing);
        free(job->picture.pixels);
        job->picture = picture;
        job->number = number;
        if (job->status != STATUS_DONE || job->reader_has_gone)
            return job->status;
        exit_status status = is_taken
                                 ? plan_frame(&job->output, name, shot->settings->output, number)
                                 : report_device_error(&error);
        if (status != STATUS_DONE)
            return status;
        writing = sco_task_start(shot->host, write_frame, job);
    }
    sco_task_finish(writing);
    return job->status;
}

exit_status render_sequence(const cli_settings *given, sco_host *host)
{
    cli_shot shot;
    frame_job job = {.shot = &shot};
    char name[PATH_MAX + 1];
    exit_status status = plan_frame(&job.output, name, given->output, 0);
    if (status != STATUS_DONE)
        return status;

    cli_settings settings = *given;
    if (!job.output.path[0]) {
        signal(SIGPIPE, SIG_IGN);
        if (settings.background.kind == SCO_BACKGROUND_TRANSPARENT)
            settings.background = (background_choice){SCO_BACKGROUND_COLOR, {1, 1, 1}};
    }
    status = shot_open(&shot, &settings, host, job.output.type == SCO_PICTURE_EXR);
    if (status == STATUS_DONE)
        status = write_frames(&shot, &job, name);
    if (status == STATUS_DONE)
        status = figures_save(shot.gpu, settings.stats);
    shot_close(&shot);
    free(job.picture.pixels);
    return status;
}
