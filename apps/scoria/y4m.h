/* Raw video on standard output, as YUV4MPEG2: 4:2:0 with the limited range and the BT.601 matrix.
 * The format has no way to name a matrix, and that is the one that its readers take. */
#pragma once

#include <scoria/picture.h>

/* Writes an opaque RGBA8 picture, after the stream's header if `is_first`. Returns 0 or an errno
 * value, which is EPIPE if the reader has gone. */
int y4m_write(const sco_picture *picture, double fps, bool is_first);
