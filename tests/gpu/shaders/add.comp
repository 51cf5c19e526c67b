#version 450
// Adds a pushed number, and the invocation's index, to each word.

layout(local_size_x = 4) in;
layout(binding = 0) buffer Words
{
    uint words[];
};
layout(push_constant) uniform Push
{
    uint amount;
};

void main()
{
    words[gl_GlobalInvocationID.x] += amount + gl_GlobalInvocationID.x;
}
