#include "shared.h"

layout(push_constant) uniform push_block
{
    sco_canvas_push push;
};
