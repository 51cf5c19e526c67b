/* Saves the view without the panels, and prints the command that draws the same picture. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "camera.h"
#include "recovery.h"
#include "refining.h"
#include "shot.h"
#include "view/viewer.h"

/* As one word of a shell's, and with no control character for the terminal to act on. */
static void print_word(const char *prefix, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/";
    fputs(prefix, stdout);
    if (word[0] && !word[strspn(word, plain)]) {
        fputs(word, stdout);
        return;
    }
    char *copy = strdup(word);
    if (copy)
        make_printable(copy);
    bool is_printable = copy && strcmp(copy, word) == 0;
    free(copy);

    fputs(is_printable ? "'" : "$'", stdout);
    for (const unsigned char *at = (const unsigned char *)word; *at; at++) {
        if (!is_printable && !strchr(plain, *at))
            printf("\\%03o", *at);
        else if (*at == '\'')
            fputs("'\\''", stdout);
        else
            putchar(*at);
    }
    putchar('\'');
}

static void print_path(const char *prefix, const char *path)
{
    fputs(prefix, stdout);
    print_word(path[0] == '-' ? "./" : "", path);
}

static void print_choice(const char *prefix, const choice *choices, int value)
{
    for (; choices->name; choices++) {
        if (choices->value == value)
            print_word(prefix, choices->name);
    }
}

static void print_camera(const viewer *view)
{
    const camera_rig *rig = &view->rig;
    if (view->file_camera) {
        /* The name if it finds this camera, as another's may look like this one's index. */
        const sco_model *model = shown_model(view);
        const char *name = view->file_camera->name;
        if (name[0] && find_camera(model, name) == view->file_camera)
            print_word(" --camera=", name);
        else
            printf(" --camera %td", view->file_camera - model->cameras);
        if (view->asked->fov > 0)
            printf(" --fov %.15g", view->asked->fov);
        return;
    }
    printf(" --camera-target %.15g,%.15g,%.15g --camera-orbit %.15g,%.15g,%.15g", rig->target.x,
           rig->target.y, rig->target.z, rig->theta, rig->phi, rig->radius);
    if (rig->fov != DEFAULT_FOV)
        printf(" --fov %.15g", rig->fov);
    if (rig->orthographic)
        fputs(" --ortho", stdout);
}

static void print_look(const cli_settings *look)
{
    printf(" --size %ux%u", look->size.width, look->size.height);
    const float *color = look->background.color;
    if (look->background.kind == SCO_BACKGROUND_COLOR)
        printf(" --background %02lx%02lx%02lx", lroundf(color[0] * 255), lroundf(color[1] * 255),
               lroundf(color[2] * 255));
    else if (look->background.kind == SCO_BACKGROUND_ENVIRONMENT)
        fputs(" --background environment", stdout);
    print_choice(" --tonemap ", tone_mappers, look->tone_mapper);
    if (look->exposure != 0)
        printf(" --exposure %.15g", look->exposure);
    printf(" --msaa %d", look->samples);
    if (look->anisotropy > 0)
        printf(" --anisotropy %.15g", look->anisotropy);
    printf("%s%s%s", look->fxaa ? " --fxaa" : "",
           look->ambient_occlusion ? " --ambient-occlusion" : "", look->bloom ? " --bloom" : "");
    if (look->debug_view)
        print_choice(" --debug-view ", debug_views, look->debug_view);
    printf("%s%s%s", look->no_depth_test ? " --no-depth-test" : "",
           look->wireframe ? " --wireframe" : "", look->grid ? " --grid" : "");
    printf("%s%s", look->no_shadows ? " --shadows off" : "", look->ground ? " --ground" : "");
    if (look->shading != SCO_SHADING_AUTO)
        print_choice(" --shading ", shadings, look->shading);
    if (look->quality == QUALITY_BEST)
        printf(" --quality best --steps %d", look->steps);
    if (look->detail_levels)
        fputs(" --detail-levels", stdout);
}

static void print_moment(const viewer *view)
{
    const playback *play = &view->play;
    if (!play->clip_count)
        return;
    const char *name = play->clips[play->clip].name;
    uint32_t found;
    if (name[0] && find_animation(shown_model(view), name, &found) && found == play->clip)
        print_word(" --animation=", name);
    else
        printf(" --animation %u", play->clip);
    printf(" --time %.15g", play->time);
}

static void print_command(const viewer *view, const char *output)
{
    const cli_settings *look = &view->look;
    fputs("scoria render", stdout);
    if (view->model->path) {
        print_path(" ", view->model->path);
        if (look->scene)
            print_word(" --scene=", look->scene);
        if (look->variant)
            print_word(" --variant=", look->variant);
        print_choice(" --up ", up_axes, look->up);
    } else {
        if (look->instances)
            printf(" --instances %d", look->instances);
        if (look->lights)
            printf(" --lights %d", look->lights);
    }
    print_moment(view);
    if (!view->light || view->light->path)
        print_path(" --environment ", view->light ? view->light->path : NO_ENVIRONMENT);
    if (look->device)
        print_word(" --device=", look->device);
    print_look(look);
    print_camera(view);
    print_path(" -o ", output);
    putchar('\n');
    fflush(stdout);
}

/* The first of NAME-1.png, NAME-2.png and so on that is free, in the working folder. */
static void choose_name(const viewer *view, char *path, size_t size)
{
    const char *name = view->model->path ? path_name(view->model->path) : "demo";
    const char *dot = strrchr(name, '.');
    int stem =
        (int)strnlen(name, dot && dot > name && dot < name + 200 ? (size_t)(dot - name) : 200);
    unsigned number = 0;
    do
        snprintf(path, size, "%.*s-%u.png", stem, name, ++number);
    while (access(path, F_OK) == 0);
}

static bool draw_picture(const viewer *view, const sco_picture *picture, size_t size,
                         sco_error *error)
{
    sco_gpu *gpu = view->stage.gpu;
    sco_image target =
        sco_image_create(gpu,
                         SCO_IMAGE_DESC(.label = "screenshot", .format = SCO_FORMAT_RGBA8,
                                        .width = picture->width, .height = picture->height),
                         error);
    if (!target.id)
        return false;
    sco_draw_desc drawing = describe_drawing(&view->look, target, viewpoint_camera(view));
    sco_frame *frame = sco_frame_begin(gpu);
    stage_add_scene(view, frame, &drawing);
    bool done =
        sco_frame_submit(frame, error) &&
        (view->look.quality != QUALITY_BEST ||
         draw_refined(gpu, view->stage.scene, drawing, (uint32_t)view->look.steps, error)) &&
        sco_image_read(gpu, target, NULL, picture->pixels, size, error);
    sco_image_destroy(gpu, target);
    return done;
}

void take_screenshot(viewer *view)
{
    if (!view->model) {
        show_toast(view, "There is no model to take a picture of");
        return;
    }
    /* So that the command's numbers are short, and yet exactly those of the picture. */
    rig_round(&view->rig);
    if (playback_is_running(&view->play))
        playback_seek(&view->play, round(view->play.time * 1000) / 1000);
    char path[256];
    choose_name(view, path, sizeof path);

    size_t size = (size_t)view->look.size.width * view->look.size.height * 4;
    sco_picture picture = {view->look.size.width, view->look.size.height, SCO_PIXEL_RGBA8,
                           malloc(size)};
    sco_error error = {SCO_ERROR_HOST_MEMORY, "there is no memory for a screenshot"};
    bool is_drawn;
    unsigned tries = 0;
    do
        is_drawn = picture.pixels && stage_pose(view, &error) &&
                   demo_extras_restart(view->stage.model.extras, &error) &&
                   draw_picture(view, &picture, size, &error);
    while (!is_drawn &&
           (make_room(view->stage.scene, &error) || recover(view->stage.gpu, &tries, &error)));
    if (is_drawn &&
        sco_picture_save(&picture, path, SCO_PICTURE_SAVE_DESC(.host = view->host), &error)) {
        print_command(view, path);
        show_toast(view, "Saved %s", path);
    } else {
        show_problem(view, 0, "%s", error.message);
    }
    free(picture.pixels);
}
