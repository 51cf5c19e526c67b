#version 450

// Halves or doubles a level. Four bilinear taps make the weights 1 3 3 1 on the way down, and a
// quadratic spline on the way up.

layout(constant_id = 0) const bool UPWARD = false;

layout(binding = 0) uniform sampler2D source;

layout(push_constant) uniform step_block
{
    float share;
};

layout(location = 0) out vec4 result;

void main()
{
    vec2 texel = 1.0 / vec2(textureSize(source, 0));
    vec2 middle = gl_FragCoord.xy * (UPWARD ? 0.5 : 2.0) * texel;
    vec2 reach = (UPWARD ? 0.5 : 0.75) * texel;
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++)
        sum += textureLod(source, middle + reach * (vec2(i & 1, i >> 1) * 2.0 - 1.0), 0.0).rgb;
    result = vec4(sum / 4.0, share);
}
