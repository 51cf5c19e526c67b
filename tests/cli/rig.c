#include "rig.h"

#include <string.h>

#include "program.h"

static char document[] =
    "{'asset':{'version':'2.0'},'scenes':[{'nodes':[0,1,2]}],"
    "'nodes':[{'mesh':0,'skin':0},{'translation':[100,0,0]},{'camera':0,'translation':[100,0,0]}],"
    "'skins':[{'joints':[1]}],"
    "'cameras':[{'type':'orthographic','orthographic':{'xmag':8,'ymag':8,'znear':0,'zfar':9}}],"
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2},'mode':5,"
    "  'material':0,'targets':[{'POSITION':3}]}]}],"
    "'materials':[{'doubleSided':true,'pbrMetallicRoughness':{'baseColorFactor':[0,0,0,1]},"
    "  'emissiveFactor':[1,0,0]}],"
    "'animations':["
    "  {'name':'slide','samplers':[{'input':4,'output':5}],"
    "   'channels':[{'sampler':0,'target':{'node':1,'path':'translation'}}]},"
    "  {'name':'grow','samplers':[{'input':4,'output':4}],"
    "   'channels':[{'sampler':0,'target':{'node':0,'path':'weights'}}]},"
    "  {'name':'pan','samplers':[{'input':4,'output':6}],"
    "   'channels':[{'sampler':0,'target':{'node':2,'path':'translation'}}]}],"
    "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
    "  {'bufferView':0,'byteOffset':12,'componentType':5121,'count':4,'type':'VEC4'},"
    "  {'bufferView':0,'byteOffset':16,'componentType':5126,'count':4,'type':'VEC4'},"
    "  {'bufferView':0,'byteOffset':32,'componentType':5126,'count':4,'type':'VEC3'},"
    "  {'bufferView':1,'componentType':5126,'count':2,'type':'SCALAR'},"
    "  {'bufferView':1,'byteOffset':8,'componentType':5126,'count':2,'type':'VEC3'},"
    "  {'bufferView':1,'byteOffset':32,'componentType':5126,'count':2,'type':'VEC3'}],"
    "'bufferViews':[{'buffer':0,'byteLength':176,'byteStride':44},"
    "  {'buffer':0,'byteOffset':176,'byteLength':56}],"
    "'buffers':[{'uri':'rig.bin','byteLength':232}]}";

void write_rig(void)
{
    static const struct {
        float vertices[4][11];
        float times[2];
        float places[4][3];
    } data = {
        {{-1, -1, [4] = 1}, {1, -1, [4] = 1}, {-1, 1, [4] = 1, [9] = 2}, {1, 1, [4] = 1, [9] = 2}},
        {0, 1},
        {{100, 0, 0}, {104, 0, 0}, {100, 0, 5}, {104, 0, 5}},
    };
    test_write("rig.bin", &data, sizeof data);
    for (char *quote = document; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text("rig.gltf", document);
}
