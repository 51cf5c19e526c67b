/* Small valid glTF files that between them use every property that the reader knows. */
#include <meshoptimizer.h>
#include <stdio.h>
#include <string.h>

#include "fuzz/targets.h"
#include "import/gltf_builder.h"

static const float triangle[] = {0, 0, 0, 1, 0, 0, 0, 2, 0};

/* GLB if `buffer` is given, which is then buffer 0. Single quotes stand for double ones. */
__attribute__((format(printf, 2, 3))) static void add_seed(const file_bytes *buffer,
                                                           const char *format, ...)
{
    file_bytes file = {"glTF\2\0\0\0\0\0\0\0\0\0\0\0JSON", buffer ? 20 : 0};
    size_t start = file.size;
    char text[sizeof file.data];
    put_text(&file, "{'asset':{'version':'2.0'},");
    if (buffer) {
        snprintf(text, sizeof text, "'buffers':[{'byteLength':%zu}],", buffer->size);
        put_text(&file, text);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put_text(&file, text);
    put_text(&file, "}");
    for (size_t i = start; i < file.size; i++)
        file.data[i] = file.data[i] == '\'' ? '"' : file.data[i];
    gltf_mutator_learn(file.data + start, file.size - start);

    if (buffer) {
        set_u32(&file, 12, file.size - start);
        put_u32(&file, (uint32_t)buffer->size);
        put_bytes(&file, "BIN", 4);
        put_bytes(&file, buffer->data, buffer->size);
        gltf_mend(&file);
    }
    fuzz_add_seed(&file);
}

static void add_built(const gltf_builder *gltf, const char *rest)
{
    add_seed(&gltf->buffer, "'bufferViews':[{'buffer':0,'byteLength':%zu}],'accessors':[%.*s],%s",
             gltf->buffer.size, (int)gltf->accessors.size, (const char *)gltf->accessors.data,
             rest);
}

static void add_attributes(void)
{
    gltf_builder gltf = gltf_with_triangle();
    add_accessor(&gltf, "'componentType':5121,'type':'SCALAR','count':4", "\0\1\2\1", 4);
    add_accessor(&gltf, "'componentType':5120,'normalized':true,'type':'VEC4','count':3",
                 "\177\0\0\177\0\200\0\177\0\0\177\201", 12);
    add_accessor(&gltf, "'componentType':5122,'type':'VEC2','count':3", triangle, 12);
    add_accessor(&gltf,
                 "'componentType':5123,'type':'VEC3','count':3,'sparse':{'count':2,"
                 "'indices':{'bufferView':0,'byteOffset':37,'componentType':5121},"
                 "'values':{'bufferView':0,'byteOffset':12}}",
                 triangle, 20);
    add_built(&gltf, "'extensionsUsed':['KHR_mesh_quantization'],'nodes':[{'mesh':0}],"
                     "'meshes':[{'name':'m','primitives':[{'indices':1,'mode':5,'attributes':{"
                     "'POSITION':0,'NORMAL':4,'TANGENT':2,'TEXCOORD_0':3,'TEXCOORD_1':3,"
                     "'COLOR_0':2}},{'mode':2,'attributes':{'POSITION':4}}]}]");
}

static void add_skinned(void)
{
    gltf_builder gltf = gltf_with_triangle();
    add_accessor(&gltf, "'componentType':5121,'type':'VEC4','count':3",
                 (uint8_t[12]){0, 1, 0, 0, 1}, 12);
    add_floats(&gltf, "VEC4", FLOATS(0.5f, 0.5f, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1));
    add_floats(&gltf, "MAT4", (float[32]){[0] = 1, [5] = 1, [10] = 1, [15] = 1, [16] = 2}, 32);
    add_built(&gltf, "'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0,'skin':0},{'children':[2]},"
                     "{'translation':[1,2,3]}],'skins':[{'joints':[1,2],'inverseBindMatrices':3}],"
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,"
                     "'WEIGHTS_0':2,'JOINTS_1':1,'WEIGHTS_1':2}}]}]");
}

static void add_animated(void)
{
    gltf_builder gltf = gltf_with_triangle();
    add_floats(&gltf, "SCALAR", FLOATS(0, 1, 1));
    add_floats(&gltf, "VEC4", FLOATS(0, 0, 0, 1, 0, 2, 0, 0, 1, 0, 0, 0));
    add_floats(&gltf, "SCALAR", FLOATS(2));
    add_built(&gltf,
              "'nodes':[{'mesh':0,'weights':[2]},{'mesh':0,'extensions':{'EXT_mesh_gpu_instancing':"
              "{'attributes':{'TRANSLATION':0,'ROTATION':2,'SCALE':0}}}}],"
              "'meshes':[{'weights':[0.5],'primitives':[{'attributes':{'POSITION':0,'NORMAL':0,"
              "'TANGENT':2},'targets':[{'POSITION':0,'NORMAL':0,'TANGENT':0}]}]}],"
              "'animations':[{'samplers':[{'input':1,'output':0,'interpolation':'STEP'},"
              "{'input':3,'output':2,'interpolation':'CUBICSPLINE'},{'input':1,'output':1}],"
              "'channels':[{'sampler':0,'target':{'node':0,'path':'scale'}},"
              "{'sampler':1,'target':{'node':0,'path':'rotation'}},"
              "{'sampler':2,'target':{'node':1,'path':'weights'}}]}]");
}

static void add_scenes(void)
{
    gltf_builder gltf = gltf_with_triangle();
    add_built(
        &gltf,
        "'scene':1,'scenes':[{'name':'a','nodes':[3]},{'nodes':[0]}],"
        "'nodes':[{'name':'n','children':[1,2],'matrix':[0,2,0,0,1,0,0,0,0,1,3,0,4,5,6,1]},"
        "{'camera':0,'mesh':0,'rotation':[0,0.6,0,0.8],'scale':[1,-1,2]},"
        "{'camera':1,'extensions':{'KHR_lights_punctual':{'light':0}}},{}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}],"
        "'cameras':[{'type':'perspective','perspective':{'yfov':1,'znear':1,'aspectRatio':2}},"
        "{'type':'orthographic','orthographic':{'xmag':1,'ymag':2,'znear':0,'zfar':9}}],"
        "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'spot','color':[1,1,0],'range':3,"
        "'intensity':2,'spot':{'innerConeAngle':0.2,'outerConeAngle':0.7}}]}}");
}

/* Its one buffer is a data URI, and its images come in each other way. */
static void add_material(const char *material)
{
    write_pixel("beside.png", 1, 2, 3, 4);
    add_seed(
        NULL,
        "'buffers':[{'byteLength':36,'uri':'data:application/octet-stream;base64,"
        "AAADAAAAAAAAAAAAAQABAAgAfwAAAAAAAAAAAAAAAEAAAAAA'}],"
        "'bufferViews':[{'buffer':0,'byteLength':36,'byteStride':12}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3}],"
        "'images':[{'uri':'Beside.%%70ng'},{'bufferView':0}],"
        "'samplers':[{'wrapS':33071,'wrapT':33648,'magFilter':9728,'minFilter':9985}],"
        "'textures':[{'source':0,'sampler':0},{'extensions':{'EXT_texture_webp':{'source':1}}},"
        "{'extensions':{'KHR_texture_basisu':{'source':0}}}],"
        "'extensions':{'KHR_materials_variants':{'variants':[{'name':'v'}]}},"
        "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'attributes':{'POSITION':0},"
        "'material':0,'extensions':{'KHR_materials_variants':{'mappings':[{'material':0,"
        "'variants':[0]}]}}}]}],'materials':[{%s}]",
        material);
}

static void add_materials(void)
{
    add_material("'alphaMode':'MASK','alphaCutoff':0.3,'doubleSided':true,'emissiveFactor':[1,2,0],"
                 "'pbrMetallicRoughness':{'baseColorFactor':[1,0,1,1],'metallicFactor':0,"
                 "'roughnessFactor':0.5,'metallicRoughnessTexture':{'index':1},"
                 "'baseColorTexture':{'index':0,'extensions':{'KHR_texture_transform':"
                 "{'offset':[1,0],'rotation':1,'scale':[0,0],'texCoord':1}}}},"
                 "'normalTexture':{'index':0,'scale':2},'emissiveTexture':{'index':2},"
                 "'occlusionTexture':{'index':0,'texCoord':1,'strength':0.5},"
                 "'extensions':{'KHR_materials_emissive_strength':{'emissiveStrength':5}}");
    add_material("'extensions':{'KHR_materials_unlit':{},'KHR_materials_pbrSpecularGlossiness':{"
                 "'glossinessFactor':0.5,'diffuseFactor':[1,1,1,1],'specularFactor':[0,0,0],"
                 "'diffuseTexture':{'index':0},'specularGlossinessTexture':{'index':1}}}");
    add_material(
        "'extensions':{'KHR_materials_ior':{'ior':1.4},'KHR_materials_dispersion':{'dispersion':1},"
        "'KHR_materials_specular':{'specularFactor':0,'specularColorFactor':[0,1,2]},"
        "'KHR_materials_anisotropy':{'anisotropyStrength':1,'anisotropyRotation':2},"
        "'KHR_materials_clearcoat':{'clearcoatFactor':1,'clearcoatRoughnessFactor':0.1,"
        "'clearcoatNormalTexture':{'index':0,'scale':0}},"
        "'KHR_materials_sheen':{'sheenColorFactor':[1,0,0],'sheenRoughnessFactor':0.2},"
        "'KHR_materials_iridescence':{'iridescenceFactor':1,'iridescenceIor':1.2,"
        "'iridescenceThicknessMinimum':0,'iridescenceThicknessMaximum':300},"
        "'KHR_materials_transmission':{'transmissionFactor':1,'transmissionTexture':{'index':1}},"
        "'KHR_materials_diffuse_transmission':{'diffuseTransmissionFactor':1,"
        "'diffuseTransmissionColorFactor':[1,1,0]},'KHR_materials_volume':{'thicknessFactor':1,"
        "'attenuationDistance':2,'attenuationColor':[0,1,1]}}");
}

static void add_meshopt(const char *filter, size_t stride, const char *index_mode)
{
    static const unsigned indices[] = {2, 0, 1};
    file_bytes buffer = {0};
    meshopt_encodeVertexVersion(0);
    size_t first = meshopt_encodeVertexBuffer(buffer.data, 1024, triangle, 3, stride);
    size_t second =
        (index_mode[0] == 'T' ? meshopt_encodeIndexBuffer
                              : meshopt_encodeIndexSequence)(buffer.data + first, 1024, indices, 3);
    buffer.size = first + second;
    add_seed(&buffer,
             "'extensionsRequired':['EXT_meshopt_compression'],'bufferViews':["
             "{'byteStride':%zu,'extensions':{'EXT_meshopt_compression':{'buffer':0,"
             "'byteLength':%zu,'byteStride':%zu,'count':3,'mode':'ATTRIBUTES','filter':'%s'}}},"
             "{'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteOffset':%zu,"
             "'byteLength':%zu,'byteStride':2,'count':3,'mode':'%s'}}}],"
             "'accessors':[{'bufferView':0,'componentType':5122,'type':'VEC3','count':3},"
             "{'bufferView':1,'componentType':5123,'type':'SCALAR','count':3}],"
             "'nodes':[{'mesh':0}],"
             "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1}]}]",
             stride, first, stride, filter, first, second, index_mode);
}

void seed_gltf(void)
{
    add_attributes();
    add_skinned();
    add_animated();
    add_scenes();
    add_materials();
    add_meshopt("EXPONENTIAL", 12, "TRIANGLES");
    add_meshopt("OCTAHEDRAL", 8, "INDICES");
}

void seed_draco(void)
{
    for (int speed = 0; speed <= 10; speed += 5) {
        file_bytes buffer = {0};
        buffer.size = draco_encode_grid(speed, buffer.data, sizeof buffer.data);
        add_seed(&buffer,
                 "'bufferViews':[{'buffer':0,'byteLength':%zu}],"
                 "'accessors':[{'componentType':5126,'type':'VEC3','count':9},"
                 "{'componentType':5126,'type':'VEC3','count':9},"
                 "{'componentType':5126,'type':'VEC2','count':9}],'nodes':[{'mesh':0}],"
                 "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'NORMAL':1,'TEXCOORD_0':2},"
                 "'extensions':{'KHR_draco_mesh_compression':{'bufferView':0,"
                 "'attributes':{'POSITION':0,'NORMAL':1,'TEXCOORD_0':2}}}}]}]",
                 buffer.size);
    }
}
