#version 450

#include "shared.h"

layout(location = 0) in vec2 v_place;
layout(location = 0) out vec4 result;

void main()
{
    result = push.color;
}
