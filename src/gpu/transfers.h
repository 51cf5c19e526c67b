/* Copies that happen between frames: uploads, readbacks, and the contents of resized buffers.
 * They queue up, and are submitted as a frame of their own before the user's next one. */
#pragma once

#include "gpu/texels.h"

bool sco_transfers_init(sco_gpu *gpu, sco_error *error);
/* Drops what is still queued. */
void sco_transfers_finish(sco_gpu *gpu);
void sco_transfers_drop(sco_gpu *gpu);

sco_frame *sco_transfers_frame(const sco_gpu *gpu);
bool sco_transfers_are_queued(const sco_gpu *gpu);
bool sco_transfers_touch(const sco_gpu *gpu, const sco_resource *resource);
/* Submits what is queued, and does not wait for it. On failure it stays queued. */
bool sco_transfers_flush(sco_gpu *gpu, sco_error *error);

/* What is destroyed waits for the queued transfers. With no frame to send those, as on a screen
 * that is off, it would pile up with its memory and its fds. */
void sco_transfers_unblock_garbage(sco_gpu *gpu);

/* The ranges and regions have been checked. */
bool sco_transfer_to_buffer(sco_gpu *gpu, sco_resource *buffer, uint64_t offset, const void *data,
                            uint64_t size, sco_error *error);
/* To the start of buffer `to`. */
bool sco_transfer_between(sco_gpu *gpu, sco_resource *to, sco_resource *from, uint64_t offset,
                          uint64_t size, sco_error *error);
bool sco_transfer_to_image(sco_gpu *gpu, sco_resource *image, const sco_texels *texels,
                           const void *data, sco_error *error);
bool sco_transfer_from_image(sco_gpu *gpu, sco_resource *buffer, sco_resource *image,
                             const sco_region *region, sco_error *error);
/* Makes level `mip` from the one above. */
bool sco_transfer_mip(sco_gpu *gpu, sco_resource *image, uint32_t mip, uint32_t layer,
                      uint32_t layers, sco_error *error);
/* Fills all of `to` with as many of the last levels of `from`. */
bool sco_transfer_lower_mips(sco_gpu *gpu, sco_resource *to, sco_resource *from, sco_error *error);
/* Readies a new image that gets no data: an untracked one must be fit to sample from the start,
 * and an exported one must be handed over. */
bool sco_transfer_prepare(sco_gpu *gpu, sco_resource *image, sco_error *error);
