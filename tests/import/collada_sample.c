#include "import/support.h"

#define SOURCE(id, count, items, rows, stride, parameters)                       \
    "<source id='" id "'><float_array id='" id "-a' count='" #count "'>" items   \
    "</float_array><technique_common><accessor source='#" id "-a' count='" #rows \
    "' stride='" #stride "'>" parameters "</accessor></technique_common></source>"
#define NAME_SOURCE(id, kind, name)                                               \
    "<source id='" id "'><" kind "_array id='" id "-a' count='1'>" name "</" kind \
    "_array><technique_common><accessor source='#" id "-a' count='1'>"            \
    "<param name='N' type='" kind "'/></accessor></technique_common></source>"
#define PARAMETER(name) "<param name='" name "' type='float'/>"
#define INPUT(semantic, id) "<input semantic='" semantic "' source='#" id "'/>"
#define TRIANGLE(id, corners)                                                \
    "<geometry id='" id "'><mesh>" SOURCE(                                   \
        id "-p", 9, corners, 3, 3,                                           \
        PARAMETER("X") PARAMETER("Y") PARAMETER(                             \
            "Z")) "<vertices id='" id                                        \
                  "-v'>" INPUT("POSITION", id                                \
                               "-p") "</vertices><triangles count='1'>"      \
                                     "<input semantic='VERTEX' source='#" id \
                                     "-v' offset='0'/><p>0 1 2</p></triangles></mesh></geometry>"

const char *write_collada(const char *bind_shape)
{
    static const char base[] = TRIANGLE("base", "0 0 0 100 0 0 0 0 200");
    static const char skin[] = NAME_SOURCE("j", "Name", "bone") SOURCE(
        "m", 16, "1 0 0 -100 0 1 0 0 0 0 1 0 0 0 0 1", 1, 16, "<param name='T' type='float4x4'/>")
        SOURCE("w", 1, "1", 1, 1, PARAMETER("W")) "<joints>" INPUT("JOINT", "j")
            INPUT("INV_BIND_MATRIX",
                  "m") "</joints>"
                       "<vertex_weights count='3'><input semantic='JOINT' source='#j' offset='0'/>"
                       "<input semantic='WEIGHT' source='#w' offset='1'/><vcount>1 1 1</vcount>"
                       "<v>0 0 0 0 0 0</v></vertex_weights></skin>";
    static const char libraries[] =
        "<library_lights><light id='sun'><technique_common><directional><color>2 1 1</color>"
        "</directional></technique_common></light></library_lights>"
        "<library_animations><animation id='slide'>" SOURCE("in", 2, "0 1.5", 2, 1,
                                                            PARAMETER("TIME"))
            SOURCE("out", 2, "300 500", 2, 1, PARAMETER("X")) "<sampler id='keys'>" INPUT("INPUT",
                                                                                          "in")
                INPUT("OUTPUT", "out") "</sampler>"
                                       "<channel source='#keys' "
                                       "target='bone/at.X'/></animation></library_animations>";
    static const char nodes[] =
        "<node id='bone' sid='bone' type='JOINT'>"
        "<translate sid='at'>300 0 0</translate><instance_light url='#sun'/></node>";
    return write_quoted(
        "a.dae",
        "<?xml version='1.0'?><COLLADA version='1.4.1'><asset><unit meter='0.01'/>"
        "<up_axis>Z_UP</up_axis></asset><library_geometries>%s</library_geometries>"
        "<library_controllers><controller id='c'><skin "
        "source='#base'>%s%s</controller></library_controllers>%s"
        "<library_visual_scenes><visual_scene id='s'>%s<node id='thing'>"
        "<instance_controller url='#c'/></node></visual_scene></library_visual_scenes>"
        "<scene><instance_visual_scene url='#s'/></scene></COLLADA>",
        base, bind_shape, skin, libraries, nodes);
}
