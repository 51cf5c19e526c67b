#version 450
// Keeps the device busy for as many rounds as are pushed.

layout(local_size_x = 64) in;
layout(binding = 0) buffer Words
{
    uint words[];
};
layout(push_constant) uniform Push
{
    uint rounds;
};

void main()
{
    uint word = gl_GlobalInvocationID.x;
    for (uint i = 0; i < rounds; i++)
        word = word * 1664525u + (word >> 7) + 1013904223u;
    words[gl_LocalInvocationID.x] = word;
}
