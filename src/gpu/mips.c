/* sco_frame_generate_mips: a copy pass for each level. */
#include "gpu/commands.h"
#include "gpu/texels.h"

typedef struct mip_step {
    sco_image image;
    uint32_t mip; /* counted from the view's first */
} mip_step;

static void record_step(sco_commands *commands, void *user)
{
    const mip_step *step = user;
    sco_blit_image(commands, step->image, &(sco_region){.mip = step->mip}, step->image,
                   &(sco_region){.mip = step->mip - 1},
                   sco_view_get(commands->gpu, step->image, NULL)->abilities & SCO_CAN_FILTER
                       ? SCO_FILTER_LINEAR
                       : SCO_FILTER_NEAREST);
}

void sco_frame_generate_mips(sco_frame *frame, sco_image image)
{
    sco_error error;
    const sco_view *view = sco_view_get(frame->gpu, image, &error);
    if (!view || !sco_check_can_generate_mips(frame->gpu, view->range.format, &error)) {
        sco_frame_fail(frame, &error);
        return;
    }
    for (mip_step step = {image, 1}; step.mip < view->range.mips; step.mip++) {
        sco_pass *pass = sco_frame_add_pass(
            frame, SCO_PASS_DESC(.label = "generate mips", .record = record_step, .user = &step,
                                 .user_size = sizeof step, .copy = true));
        uint32_t level = 1u << (view->range.mip + step.mip);
        sco_pass_declare(
            pass, (sco_declaration){.id = image.id, .is_image = true, .only_levels = level >> 1});
        sco_pass_declare(
            pass, (sco_declaration){
                      .id = image.id, .is_image = true, .writes = true, .only_levels = level});
    }
}
