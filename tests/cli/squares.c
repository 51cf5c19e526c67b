#include "squares.h"

#include <string.h>

#include "program.h"

#define GLOWING "'doubleSided':true,'pbrMetallicRoughness':{'baseColorFactor':[0,0,0,1]}"
#define LYING "'rotation':[-0.70710678,0,0,0.70710678]"
#define SQUARE "{'primitives':[{'attributes':{'POSITION':0,'TEXCOORD_0':1},'mode':5,'material':"

/* With single quotes for double ones. */
static char document[] =
    "{'asset':{'version':'2.0'},'scene':0,"
    "'scenes':[{'name':'one','nodes':[0,1,2]},{'name':'layers','nodes':[3,4]},"
    "  {'name':'floor','nodes':[5,6]},{'name':'far','nodes':[7]},{'name':'nothing'},"
    "  {'name':'stripes','nodes':[8]}],"
    "'nodes':[{'mesh':0},{'camera':0,'translation':[0,0,8]},{'camera':1,'translation':[1,0,8]},"
    "  {'mesh':1,'translation':[0,0,1],'scale':[0.5,0.5,0.5]},{'mesh':0},"
    "  {'mesh':0," LYING "},"
    "  {'mesh':1," LYING ",'translation':[0,0.01,-0.75],'scale':[0.25,0.25,0.25]},"
    "  {'mesh':0,'translation':[1e5,1e5,1e5],'scale':[0.005,0.005,0.005]},{'mesh':2}],"
    "'cameras':[{'name':'long','type':'perspective','perspective':{'yfov':0.48995733,'znear':1,"
    "   'aspectRatio':1}},"
    "  {'name':'flat','type':'orthographic',"
    "   'orthographic':{'xmag':4,'ymag':4,'znear':1,'zfar':20}}],"
    "'meshes':[" SQUARE "0}]}," SQUARE "1}]}," SQUARE "2}]}],"
    "'materials':[{'name':'red'," GLOWING ",'emissiveFactor':[0.5,0,0]},"
    "  {'name':'gr\\u00fcn \\'\\\\\\u001b[2J'," GLOWING ",'emissiveFactor':[0,0.25,0]},"
    "  {'name':'stripes'," GLOWING ",'emissiveFactor':[1,1,1],'emissiveTexture':{'index':0}}],"
    "'textures':[{'source':0,'sampler':0}],'samplers':[{'wrapS':33071,'wrapT':33071}],"
    "'images':[{'uri':'stripes.png'}],"
    "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3',"
    "   'min':[-1,-1,0],'max':[1,1,0]},"
    "  {'bufferView':0,'byteOffset':12,'componentType':5126,'count':4,'type':'VEC2'}],"
    "'bufferViews':[{'buffer':0,'byteLength':80,'byteStride':20}],"
    "'buffers':[{'uri':'squares.bin','byteLength':80}]}";

void write_squares(void)
{
    static const float corners[4][5] = {
        {-1, -1, 0, 0, 1},
        {1, -1, 0, 1, 1},
        {-1, 1, 0, 0, 0},
        {1, 1, 0, 1, 0},
    };
    test_write("squares.bin", corners, sizeof corners);

    static uint8_t texels[64][64][4];
    for (int y = 0; y < 64; y++) {
        for (int x = 0; x < 64; x++) {
            memset(texels[y][x], x < 32 ? 255 : 0, 3);
            texels[y][x][3] = 255;
        }
    }
    sco_error error;
    const sco_picture stripes = {64, 64, SCO_PIXEL_RGBA8, texels};
    assert_ok(sco_picture_save(&stripes, test_path("stripes.png"), NULL, &error), &error);

    for (char *quote = document; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text("squares.gltf", document);
}
