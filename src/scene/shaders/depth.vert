#version 450

// Depth alone. With MASKED it passes on what masked.frag needs.

#include "place.glsl"

#ifdef MASKED
layout(location = SCO_LOCATION_UV0) in vec2 uv0;
layout(location = SCO_LOCATION_UV1) in vec2 uv1;
layout(location = SCO_LOCATION_COLOR) in vec4 color;
layout(location = 3) out vec4 v_uvs;
layout(location = 4) out vec4 v_color;
#endif

void main()
{
    place_vertex(read_instance());
#ifdef MASKED
    v_uvs = vec4(uv0, uv1);
    v_color = color;
#endif
}
