#version 450

// How much of the environment's light a point of the ground misses. The scene is taken to be solid
// between its lowest and highest surface. Along each heading, a mask has a bit for each of 32
// elevations that light a level surface equally.

#include "ground.glsl"
#include "scene/shaders/environment.glsl"

layout(binding = SCO_BINDING_MAPS) uniform sampler2D from_below;
layout(binding = SCO_BINDING_MAPS + 1) uniform sampler2D from_above;

layout(location = 0) out vec2 result; // the light that is blocked, and all of it

const int HEADINGS = 8;
const int STEPS = 12;
const int BANDS = 4;           // of elevation, each with one look at the environment
const float BAND_LEVEL = 5.0;  // of the environment, about as wide as a band
const float FIRST_STEP = 0.03; // steps grow with their distance plus this

uint bits_under(float height, float distance, float jitter)
{
    float sine_squared = height * height / (height * height + distance * distance + 1e-12);
    uint count = uint(sine_squared * 32.0 + jitter);
    return count >= 32 ? ~0u : (1u << count) - 1u;
}

uint blocked_along(vec2 start, vec2 heading, vec2 jitter)
{
    vec2 to_middle = -start / heading;
    vec2 to_side = ground.footprint / abs(heading);
    float near = max(max(to_middle.x - to_side.x, to_middle.y - to_side.y), 0.0);
    float end = min(to_middle.x + to_side.x, to_middle.y + to_side.y);
    float growth = pow((max(end, near) + FIRST_STEP) / (near + FIRST_STEP), 1.0 / STEPS);

    uint mask = 0;
    for (int i = 0; i < STEPS && near < end; i++) {
        float far = (near + FIRST_STEP) * growth - FIRST_STEP;
        vec2 place = (start + heading * mix(near, far, jitter.x)) / ground.footprint;
        ivec2 texel = clamp(ivec2((place * 0.5 + 0.5) * SCO_GROUND_SIZE), 0, SCO_GROUND_SIZE - 1);
        // Where there is nothing, the lowest is the top and the highest is 0.
        float lowest = (1.0 - texelFetch(from_below, texel, 0).r) * ground.height;
        float highest = texelFetch(from_above, texel, 0).r * ground.height;
        if (highest > 0.0)
            mask |= bits_under(highest, near, jitter.y) & ~bits_under(lowest, far, jitter.y);
        near = far;
    }
    return mask;
}

void main()
{
    vec2 start =
        ground.footprint * sinh(ground.warp * (gl_FragCoord.xy * 2.0 / SCO_GROUND_SIZE - 1.0));
    ivec2 cell = ivec2(gl_FragCoord.xy) % PATTERN;
    // In Bayer's order, so that neighbours look far apart.
    ivec2 mixed = ivec2(cell.x ^ cell.y, cell.y);
    ivec2 rank = (mixed & 1) * 4 + (mixed >> 1);
    float turn = (rank.x * 2 + rank.y + 0.5) / (PATTERN * PATTERN);
    vec2 sum = vec2(0.0);
    for (int i = 0; i < HEADINGS; i++) {
        float angle = (i + turn) * radians(360.0) / HEADINGS;
        vec2 heading = vec2(cos(angle), sin(angle));
        uint mask =
            blocked_along(start, heading, fract(turn * vec2(7.0, 3.0) + i * vec2(0.618, 0.414)));
        for (int band = 0; band < BANDS; band++) {
            float sine_squared = (band + 0.5) / BANDS;
            vec2 level = heading * sqrt(1.0 - sine_squared);
            vec3 direction = vec3(level.x, sqrt(sine_squared), level.y);
            float light = luminance(read_level(to_octahedron(direction), BAND_LEVEL));
            uint bits = bitfieldExtract(mask, band * 32 / BANDS, 32 / BANDS);
            sum += vec2(bitCount(bits) * BANDS / 32.0, 1.0) * light;
        }
    }
    // Near 1, to suit a half float.
    float mean = luminance(environment_diffuse(vec3(0.0, 1.0, 0.0)));
    result = sum / (HEADINGS * BANDS * max(mean, 1e-6));
}
