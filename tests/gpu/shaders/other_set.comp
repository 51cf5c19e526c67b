#version 450
// A buffer in a set that the library does not offer.

layout(local_size_x = 1) in;
layout(set = 2, binding = 0) buffer Words
{
    uint word;
};

void main()
{
    word++;
}
