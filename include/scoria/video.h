/* Video: 8-bit 4:2:0 Y'CbCr pictures, turned into an ordinary image.
 *
 *     sco_video *video = sco_video_create(gpu, SCO_VIDEO_DESC(.width = w, .height = h), &error);
 *
 *     // for each picture
 *     sco_video_write(video, SCO_PLANES_DESC(.planes = {{y, y_size}, {uv, uv_size}}), &error);
 *     sco_video_convert(video, frame);
 *     sco_canvas_image(canvas, SCO_STAMP_DESC(.image = sco_video_image(video)));
 *
 * A steady stream allocates nothing, and never waits for the device to be idle.
 *
 * Thread safety: as the video's gpu. */
#ifndef SCORIA_VIDEO_H
#define SCORIA_VIDEO_H

#include <scoria/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_video sco_video;

/* Chroma planes have half the width and half the height, rounded up. */
typedef enum sco_video_layout {
    SCO_VIDEO_NV12, /* a plane of Y', and one of Cb and Cr in pairs */
    SCO_VIDEO_I420, /* planes of Y', Cb and Cr. For YV12, swap the last two */
} sco_video_layout;

typedef enum sco_video_matrix {
    SCO_VIDEO_BT709,
    SCO_VIDEO_BT601,
} sco_video_matrix;

/* Where a chroma sample lies among its 2x2 pixels. Between samples, chroma is interpolated. */
typedef enum sco_chroma_siting {
    SCO_CHROMA_LEFT,     /* between the left two: MPEG-2, H.264 and HEVC */
    SCO_CHROMA_CENTER,   /* amid all four: JPEG and MPEG-1 */
    SCO_CHROMA_TOP_LEFT, /* on the first */
} sco_chroma_siting;

typedef struct sco_video_desc {
    uint32_t struct_size;
    const char *label;
    uint32_t width; /* in pixels; either may be odd */
    uint32_t height;
    sco_video_layout layout;
    sco_video_matrix matrix;
    sco_chroma_siting siting;
    bool full_range; /* 0 to 255. Default: Y' from 16 to 235, and chroma from 16 to 240 */
    bool mips;       /* remade with each picture, for video that is shown small or at a slant */
    /* To write the picture again, which then needs converting. `id` is the image's. */
    sco_refill refill;
} sco_video_desc;
#define SCO_VIDEO_DESC(...) SCO_DESC(sco_video_desc, __VA_ARGS__)

/* The gpu must outlive it. */
SCO_API sco_video *sco_video_create(sco_gpu *gpu, const sco_video_desc *desc, sco_error *error);
/* Its image ends with it. Safe while submitted frames use it. */
SCO_API void sco_video_destroy(sco_video *video);

typedef struct sco_plane {
    const void *data;
    size_t size;      /* the bytes at `data`, which are checked to be enough */
    size_t row_pitch; /* bytes from one row to the next. Default: tightly packed */
} sco_plane;

typedef struct sco_planes_desc {
    uint32_t struct_size;
    sco_plane planes[3]; /* as many as the layout has */
} sco_planes_desc;
#define SCO_PLANES_DESC(...) SCO_DESC(sco_planes_desc, __VA_ARGS__)

/* Copies a picture now; the next frame that is submitted sees it. Planes that are refused leave
 * the last picture as it was. */
SCO_API bool sco_video_write(sco_video *video, const sco_planes_desc *desc, sco_error *error);

/* Adds the passes that turn the last picture into the image. Needed once after a write, before the
 * passes that show it. As with any pass, sco_frame_submit reports errors. */
SCO_API void sco_video_convert(sco_video *video, sco_frame *frame);

/* The same opaque RGBA8_SRGB image for as long as the video lives, undefined until the first
 * conversion. It holds the standard's R'G'B' as sRGB values, so it suits the canvas and materials
 * alike. It is tracked, may be copied and read, and has `srgb_views`. Do not destroy or resize it.
 */
SCO_API sco_image sco_video_image(const sco_video *video);

#ifdef __cplusplus
}
#endif

#endif
