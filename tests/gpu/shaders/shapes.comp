#version 450
// Samples one texel each of an array, a cube and a 3D image.

layout(local_size_x = 1) in;
layout(binding = 0) uniform sampler2DArray layers;
layout(binding = 1) uniform samplerCube cube;
layout(binding = 2) uniform sampler3D volume;
layout(binding = 3) writeonly buffer Results
{
    float results[];
};

void main()
{
    results[0] = textureLod(layers, vec3(0.5, 0.5, 2), 0).r;
    results[1] = textureLod(cube, vec3(0, -1, 0), 0).r;
    results[2] = textureLod(volume, vec3(0.5, 0.5, 0.75), 0).r;
}
