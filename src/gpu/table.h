/* The bindless texture table. Each frame slot has its own descriptor set, which is brought up to
 * date when the slot is next used, so that no set changes while it is in flight. */
#pragma once

#include "gpu/frame.h"

/* Makes the table on first use. NULL on failure. */
VkDescriptorSetLayout sco_table_layout(sco_gpu *gpu, sco_error *error);
void sco_table_finish(sco_gpu *gpu);
void sco_table_drop(sco_gpu *gpu);
/* Its entries follow, as their views are remade. */
bool sco_table_remake(sco_gpu *gpu, sco_error *error);

/* Before a frame is recorded. */
void sco_table_update(sco_frame *frame);
VkDescriptorSet sco_table_set(const sco_frame *frame);

/* For a view whose Vulkan objects were replaced, and one that is about to end. */
void sco_table_refresh_view(sco_gpu *gpu, const sco_view *view);
void sco_table_forget_view(sco_gpu *gpu, sco_view *view);
