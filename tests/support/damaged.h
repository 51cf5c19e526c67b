/* COLLADA that passes our own checks, and that Assimp 5.2 does not survive. */
#pragma once

#define COLLADA_FILE(libraries, nodes)                                                         \
    "<COLLADA version='1.4.1'>" libraries "<library_visual_scenes><visual_scene id='s'>" nodes \
    "</visual_scene></library_visual_scenes><scene><instance_visual_scene url='#s'/></scene>"  \
    "</COLLADA>"

/* The positions are names, and it reads the numbers that are not there. */
#define CRASHING_COLLADA                                                                     \
    COLLADA_FILE(                                                                            \
        "<library_geometries><geometry id='g'><mesh><source id='p'>"                         \
        "<Name_array id='a' count='1'>x</Name_array><technique_common>"                      \
        "<accessor source='#a' count='1'/></technique_common></source>"                      \
        "<vertices id='v'><input semantic='POSITION' source='#p'/></vertices>"               \
        "<triangles count='1'><input semantic='VERTEX' source='#v' offset='0'/><p>0 0 0</p>" \
        "</triangles></mesh></geometry></library_geometries>",                               \
        "<node><instance_geometry url='#g'/></node>")

/* A sampler is its own source, which it follows for ever. */
#define HANGING_COLLADA                                                                     \
    COLLADA_FILE(                                                                           \
        "<library_effects><effect id='e'><profile_COMMON><newparam sid='x'><sampler2D>"     \
        "<source>x</source></sampler2D></newparam><technique><phong><diffuse>"              \
        "<texture texture='x'/></diffuse></phong></technique></profile_COMMON></effect>"    \
        "</library_effects><library_materials><material id='m'><instance_effect url='#e'/>" \
        "</material></library_materials>",                                                  \
        "<node/>")
