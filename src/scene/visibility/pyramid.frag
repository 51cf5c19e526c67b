#version 450

// The farthest depth, which is the least, in a block of the source.

layout(constant_id = 0) const int BLOCK = 2;
layout(constant_id = 1) const int SAMPLES = 1;

#ifdef MULTISAMPLED
layout(binding = 0) uniform sampler2DMS source;
#define SIZE textureSize(source)
#else
layout(binding = 0) uniform sampler2D source;
#define SIZE textureSize(source, 0)
#endif

layout(location = 0) out float result;

void main()
{
    ivec2 corner = ivec2(gl_FragCoord.xy) * BLOCK;
    ivec2 last = SIZE - 1;
    result = 1.0;
    for (int i = 0; i < BLOCK * BLOCK; i++) {
        ivec2 texel = min(corner + ivec2(i % BLOCK, i / BLOCK), last);
        for (int k = 0; k < SAMPLES; k++)
            result = min(result, texelFetch(source, texel, k).r);
    }
}
