/* Showing frames in a window. sco_window_create, which takes a surface, is in vulkan.h.
 *
 *     sco_window_pace(window);                      // optional: start as late as is safe
 *     ... read input, and call sco_window_resize if the size changed ...
 *     sco_frame *frame = sco_frame_begin(gpu);
 *     sco_image image = sco_frame_window(frame, window);
 *     if (image.id)
 *         sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image}}, ...));
 *     sco_frame_submit(frame, &error);              // shows it
 *
 * A swapchain that is out of date, and a surface that was lost, are made again inside.
 *
 * Thread safety: as the window's gpu. */
#ifndef SCORIA_WINDOW_H
#define SCORIA_WINDOW_H

#include <scoria/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_window sco_window;

/* Where the surface lacks a mode, the one after the arrow stands in. */
typedef enum sco_present_mode {
    SCO_PRESENT_DEFAULT,   /* RELAXED for the performance profile, FIFO for low power */
    SCO_PRESENT_FIFO,      /* each frame in turn, at the display's rate */
    SCO_PRESENT_RELAXED,   /* the same, but a late frame shows at once and may tear. -> FIFO */
    SCO_PRESENT_MAILBOX,   /* uncapped; the newest frame shows at each refresh. -> FIFO */
    SCO_PRESENT_IMMEDIATE, /* uncapped, and tears. -> MAILBOX */
} sco_present_mode;

/* Owned by the library, which may append fields. It describes the last image that was given out,
 * or before that the first to come. */
typedef struct sco_surface_info {
    uint32_t width;
    uint32_t height;
    sco_format format;
    sco_present_mode present_mode; /* the one in use; never DEFAULT */
    double refresh_rate;           /* in hertz; 0 if it is not known */
} sco_surface_info;

/* Waits for the device. Call it before the toolkit's window is destroyed. */
SCO_API void sco_window_destroy(sco_window *window);
/* Valid as long as the window. */
SCO_API const sco_surface_info *sco_window_info(const sco_window *window);

/* These take effect with the next frame. The size is in pixels, and 0 means minimised. Where the
 * surface has a size of its own, as on X11, that one counts. */
SCO_API void sco_window_resize(sco_window *window, uint32_t width, uint32_t height);
SCO_API void sco_window_set_present_mode(sco_window *window, sco_present_mode mode);
/* The display's rate in hertz, as the toolkit knows it, for pacing on a device that lacks
 * SCO_FEATURE_PRESENT_TIMING. */
SCO_API void sco_window_set_refresh_rate(sco_window *window, double rate);

/* The image that the submit will show. It is a target until then, with undefined contents; most
 * surfaces allow copies too, which sco_image_describe tells. Its id is 0 while the window is
 * minimised or hidden, which is no error: leave its passes out. A frame may show several windows.
 */
SCO_API sco_image sco_frame_window(sco_frame *frame, sco_window *window);

/* When to start the next frame, on sco_now's clock, so that it is done just before the display
 * takes it and shows the freshest input. It goes by what recent frames cost. The time is now if
 * the refresh rate is not known, the mode is IMMEDIATE, or frames take longer than a refresh. */
SCO_API uint64_t sco_window_next_start(sco_window *window);
/* Sleeps until then. */
SCO_API void sco_window_pace(sco_window *window);

#ifdef __cplusplus
}
#endif

#endif
