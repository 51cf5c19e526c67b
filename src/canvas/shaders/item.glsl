// What item.vert tells item.frag: an sco_canvas_item, unpacked.

layout(location = 0) flat VARYING vec4 v_inverse;
layout(location = 1) flat VARYING vec4 v_origin; // w: the image's level of detail
layout(location = 2) flat VARYING vec4 v_box;
layout(location = 3) flat VARYING vec4 v_clip;
layout(location = 4) flat VARYING vec4 v_radii;
layout(location = 5) flat VARYING vec4 v_paint;
layout(location = 6) flat VARYING vec4 v_crop;
layout(location = 7) flat VARYING vec4 v_color;
layout(location = 8) flat VARYING vec4 v_end_color;
layout(location = 9) flat VARYING vec4 v_border_color;
layout(location = 10) flat VARYING uvec2 v_kind; // SCO_ITEM_ bits, and the shaped clip
