/* Marks that the device leaves in mapped memory as it begins and finishes each pass, which say
 * where it was when it was lost. */
#pragma once

#include <scoria/frame.h>

#include "gpu/resource.h"

/* A slot's. Zeroed is ready. */
typedef struct sco_marks {
    sco_resource *buffer; /* two words a pass */
    uint64_t ticket;      /* of the frame; it is the mark, so old ones need no wiping */
    SCO_ARRAY(struct sco_marked_pass { char label[SCO_LABEL_SIZE]; }) passes;
} sco_marks;

/* For a frame that is planned. Failing is the frame's error. */
bool sco_marks_prepare(sco_frame *frame);
void sco_marks_begin_pass(const sco_pass *pass, VkCommandBuffer buffer);
void sco_marks_end_pass(const sco_pass *pass, VkCommandBuffer buffer);
/* Replaces each label for which this frame has a mark. */
void sco_marks_read(sco_gpu *gpu, const sco_marks *marks, char begun[SCO_LABEL_SIZE],
                    char finished[SCO_LABEL_SIZE]);
void sco_marks_finish(sco_gpu *gpu, sco_marks *marks);
