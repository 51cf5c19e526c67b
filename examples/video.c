/* Plays a Y4M stream from standard input, in an SDL2 window:
 *
 *     ffmpeg -i film.mkv -pix_fmt yuv420p -f yuv4mpegpipe - | video [601|709]
 *
 * A thread reads the stream, so that the window answers while a pipe is slow. */
#include <SDL.h>
#include <SDL_vulkan.h>
#include <scoria/canvas.h>
#include <scoria/video.h>
#include <scoria/vulkan.h>

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

enum {
    LINE_SIZE = 1024
};

typedef struct stream {
    sco_video_desc desc;
    double period; /* seconds a picture */
    double aspect; /* a pixel's width over its height */
    size_t luma_size;
    size_t chroma_size;
    unsigned char *picture;
    SDL_sem *taken; /* the window's thread is done with `picture` */
    SDL_atomic_t stop;
    char problem[128]; /* empty unless the stream is bad */
} stream;

/* The codes of the reader's events. */
enum {
    PICTURE_IS_DUE,
    STREAM_ENDED
};

static void check(bool ok, const char *message)
{
    if (!ok) {
        fprintf(stderr, "%s\n", message);
        exit(EXIT_FAILURE);
    }
}

#define fail(in, ...) (snprintf((in)->problem, sizeof(in)->problem, __VA_ARGS__), false)

/* Returns fewer than `size` only at the end, after an error, or when told to stop. */
static size_t read_bytes(stream *in, void *bytes, size_t size)
{
    size_t done = 0;
    while (done < size && !SDL_AtomicGet(&in->stop)) {
        if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, 100) <= 0)
            continue;
        ssize_t count = read(STDIN_FILENO, (char *)bytes + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR))
            break;
        done += count > 0 ? (size_t)count : 0;
    }
    return done;
}

/* False if it has no end; `line` then has what there was. */
static bool read_line(stream *in, char line[LINE_SIZE])
{
    size_t length = 0;
    char next = 0;
    while (length < LINE_SIZE - 1 && read_bytes(in, &next, 1) && next != '\n')
        line[length++] = next;
    line[length] = 0;
    return next == '\n';
}

static bool starts_with_word(const char *line, const char *word)
{
    return strcspn(line, " ") == strlen(word) && strncmp(line, word, strlen(word)) == 0;
}

static bool parse_side(const char *text, uint32_t *side)
{
    char *end;
    long value = strtol(text, &end, 10);
    *side = (uint32_t)value;
    return !*end && value > 0 && value <= INT32_MAX;
}

/* 0:0 means unknown, and leaves the default. */
static bool parse_ratio(const char *text, double *ratio)
{
    char *end;
    long over = strtol(text, &end, 10);
    long under = *end == ':' ? strtol(end + 1, &end, 10) : -1;
    if (over > 0 && under > 0)
        *ratio = (double)over / (double)under;
    return !*end && ((over > 0 && under > 0) || (over == 0 && under == 0));
}

static bool parse_chroma(stream *in, const char *tag)
{
    if (!strcmp(tag, "C420jpeg") || !strcmp(tag, "C420"))
        in->desc.siting = SCO_CHROMA_CENTER;
    else if (!strcmp(tag, "C420mpeg2"))
        in->desc.siting = SCO_CHROMA_LEFT;
    else if (!strcmp(tag, "C420paldv"))
        in->desc.siting = SCO_CHROMA_TOP_LEFT;
    else
        return fail(in, "%.20s is not 8-bit 4:2:0; give ffmpeg -pix_fmt yuv420p", tag);
    return true;
}

static bool read_header(stream *in)
{
    char line[LINE_SIZE];
    bool is_whole = read_line(in, line);
    if (!starts_with_word(line, "YUV4MPEG2"))
        return fail(in, "it is not a Y4M stream, such as ffmpeg -f yuv4mpegpipe writes");
    if (!is_whole)
        return fail(in, "its header is cut off or too long");

    in->desc = *SCO_VIDEO_DESC(.label = "standard input", .layout = SCO_VIDEO_I420,
                               .siting = SCO_CHROMA_CENTER, .mips = true);
    in->aspect = 1;
    double rate = 25;
    char *rest;
    strtok_r(line, " ", &rest);
    for (const char *tag; (tag = strtok_r(NULL, " ", &rest));) {
        if ((*tag == 'W' && !parse_side(tag + 1, &in->desc.width)) ||
            (*tag == 'H' && !parse_side(tag + 1, &in->desc.height)) ||
            (*tag == 'F' && !parse_ratio(tag + 1, &rate)) ||
            (*tag == 'A' && !parse_ratio(tag + 1, &in->aspect)))
            return fail(in, "its header has the bad tag %.20s", tag);
        if (*tag == 'C' && !parse_chroma(in, tag))
            return false;
        in->desc.full_range |= !strcmp(tag, "XCOLORRANGE=FULL");
    }
    in->period = 1 / rate;
    in->luma_size = (size_t)in->desc.width * in->desc.height;
    in->chroma_size = (size_t)((in->desc.width + 1) / 2) * ((in->desc.height + 1) / 2);
    /* The format does not name the matrix. High definition mostly has the newer. */
    bool is_large = in->desc.width >= 1280 || in->desc.height > 576;
    in->desc.matrix = is_large ? SCO_VIDEO_BT709 : SCO_VIDEO_BT601;
    return in->luma_size || fail(in, "its header gives no size");
}

/* False at the end too, which is no problem. */
static bool read_picture(stream *in, unsigned number)
{
    char line[LINE_SIZE];
    if (!read_line(in, line))
        return *line && fail(in, "the header of frame %u is cut off or too long", number);
    if (!starts_with_word(line, "FRAME"))
        return fail(in, "frame %u does not start with FRAME", number);
    size_t size = in->luma_size + 2 * in->chroma_size;
    size_t got = read_bytes(in, in->picture, size);
    return got == size || fail(in, "frame %u is cut off after %zu of %zu bytes", number, got, size);
}

static double seconds(void)
{
    return (double)sco_now() / 1e9;
}

static int read_stream(void *user)
{
    stream *in = user;
    double due = 0;
    for (unsigned number = 1; read_picture(in, number); number++) {
        while (seconds() < due && !SDL_AtomicGet(&in->stop))
            SDL_Delay((Uint32)SDL_clamp((due - seconds()) * 1000, 1, 100));
        /* After a stall it goes on at the stream's rate, and does not rush to catch up. */
        due = (seconds() > due + in->period ? seconds() : due) + in->period;
        SDL_PushEvent(&(SDL_Event){.user = {SDL_USEREVENT, .code = PICTURE_IS_DUE}});
        SDL_SemWait(in->taken);
    }
    SDL_PushEvent(&(SDL_Event){.user = {SDL_USEREVENT, .code = STREAM_ENDED}});
    return 0;
}

typedef struct player {
    SDL_Window *sdl;
    sco_host *host;
    sco_gpu *gpu;
    sco_window *window;
    sco_canvas *canvas;
    sco_video *video;
    bool has_picture;
} player;

static void print_log(void *user, sco_log_level level, const char *message)
{
    if (level >= SCO_LOG_WARNING)
        fprintf(user, "%s\n", message);
}

static VkSurfaceKHR create_surface(void *sdl, VkInstance instance)
{
    VkSurfaceKHR surface;
    return SDL_Vulkan_CreateSurface(sdl, instance, &surface) ? surface : VK_NULL_HANDLE;
}

static void open_player(player *out, const stream *in)
{
    Uint32 flags = SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI;
    out->sdl = SDL_CreateWindow("Video", 0, 0, 480, 360, flags);
    check(out->sdl, SDL_GetError());
    sco_error error;
    out->host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(out->host, error.message);
    out->gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = out->host, .profile = SCO_PROFILE_LOW_POWER), &error);
    check(out->gpu, error.message);
    out->window = sco_window_create(
        out->gpu, SCO_WINDOW_DESC(.create_surface = create_surface, .user = out->sdl), &error);
    check(out->window, error.message);
    out->canvas = sco_canvas_create(out->gpu, &error);
    check(out->canvas, error.message);
    out->video = sco_video_create(out->gpu, &in->desc, &error);
    check(out->video, error.message);
}

static void take_picture(player *out, stream *in)
{
    const unsigned char *blue = in->picture + in->luma_size;
    const sco_planes_desc *planes =
        SCO_PLANES_DESC(.planes = {{in->picture, in->luma_size},
                                   {blue, in->chroma_size},
                                   {blue + in->chroma_size, in->chroma_size}});
    sco_error error;
    check(sco_video_write(out->video, planes, &error), error.message);
    out->has_picture = true;
    SDL_SemPost(in->taken);
}

/* The largest box of the picture's shape, in the middle of the window. */
static sco_area letterbox(const stream *in, const sco_surface_info *window)
{
    double shape = in->aspect * in->desc.width / in->desc.height;
    uint32_t width = (uint32_t)SDL_clamp(window->height * shape + 0.5, 1, window->width);
    uint32_t height = (uint32_t)SDL_clamp(window->width / shape + 0.5, 1, window->height);
    uint32_t left = (window->width - width) / 2;
    uint32_t top = (window->height - height) / 2;
    return (sco_area){(float)left, (float)top, (float)width, (float)height};
}

static void draw(const player *out, const stream *in, bool is_new)
{
    int width;
    int height;
    SDL_Vulkan_GetDrawableSize(out->sdl, &width, &height);
    sco_window_resize(out->window, width, height);

    sco_frame *frame = sco_frame_begin(out->gpu);
    if (is_new)
        sco_video_convert(out->video, frame);
    sco_image screen = sco_frame_window(frame, out->window);
    if (screen.id) {
        const sco_surface_info *window = sco_window_info(out->window);
        sco_canvas_clear(out->canvas);
        if (out->has_picture)
            sco_canvas_image(out->canvas, SCO_STAMP_DESC(.image = sco_video_image(out->video),
                                                         .box = letterbox(in, window),
                                                         .alpha = SCO_IMAGE_OPAQUE));
        /* Nothing is blended, so it takes the way that is free with the window's format. */
        sco_canvas_draw(out->canvas, frame,
                        SCO_CANVAS_DRAW_DESC(.target = screen, .clear = {0, 0, 0, 1},
                                             .linear_light = sco_format_is_srgb(window->format)));
    }
    sco_error error;
    check(sco_frame_submit(frame, &error), error.message);
}

/* Until the window is closed or the stream ends. Returns false if the stream was bad. */
static bool play(player *out, stream *in)
{
    for (SDL_Event event; SDL_WaitEvent(&event) && event.type != SDL_QUIT;) {
        bool is_readers = event.type == SDL_USEREVENT;
        if (is_readers && event.user.code == STREAM_ENDED)
            return !*in->problem;
        if (is_readers)
            take_picture(out, in);
        if (is_readers || event.type == SDL_WINDOWEVENT)
            draw(out, in, is_readers);
    }
    return true;
}

static int report(const stream *in)
{
    fprintf(stderr, "standard input: %s\n", in->problem);
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    bool names_matrix = argc == 2 && (!strcmp(argv[1], "601") || !strcmp(argv[1], "709"));
    check((argc == 1 || names_matrix) && !isatty(STDIN_FILENO),
          "usage: video [601|709] < FILE.y4m");
    stream in = {0};
    if (!read_header(&in))
        return report(&in);
    if (names_matrix)
        in.desc.matrix = !strcmp(argv[1], "601") ? SCO_VIDEO_BT601 : SCO_VIDEO_BT709;

    player out = {0};
    open_player(&out, &in);
    in.picture = malloc(in.luma_size + 2 * in.chroma_size);
    in.taken = SDL_CreateSemaphore(0);
    check(in.picture && in.taken, "out of memory");
    SDL_Thread *reader = SDL_CreateThread(read_stream, "reader", &in);
    check(reader, SDL_GetError());

    bool played = play(&out, &in);

    SDL_AtomicSet(&in.stop, 1);
    SDL_SemPost(in.taken);
    SDL_WaitThread(reader, NULL);
    SDL_DestroySemaphore(in.taken);
    free(in.picture);
    sco_video_destroy(out.video);
    sco_canvas_destroy(out.canvas);
    sco_gpu_destroy(out.gpu); /* with its window */
    sco_host_destroy(out.host);
    SDL_Quit();
    return played ? EXIT_SUCCESS : report(&in);
}
