/* glTF's material extensions, texture transforms and variants. */
#include <float.h>
#include <string.h>

#include "import/support.h"

#define MAP "{'index':0}"

/* One triangle, which has material 0, and material 1 in the variant "red". */
static const char *write_materials(const char *materials)
{
    write_pixel("map.png", 1, 2, 3, 4);
    test_write("corners.bin", (const float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}, 36);
    return write_quoted(
        "model.gltf",
        "{'asset':{'version':'2.0'},'buffers':[{'uri':'corners.bin','byteLength':36}],"
        "'extensionsRequired':['KHR_texture_transform','KHR_materials_volume'],"
        "'extensions':{'KHR_materials_variants':{'variants':[{'name':'plain'},{'name':'red'}]}},"
        "'bufferViews':[{'buffer':0,'byteLength':36}],'nodes':[{'mesh':0}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'material':0,'extensions':{"
        "'KHR_materials_variants':{'mappings':[{'material':1,'variants':[1]}]}}}]}],"
        "'images':[{'uri':'map.png'}],'textures':[{'source':0}],'materials':[%s,{}]}",
        materials);
}

static void every_factor_and_map_is_read(void **state)
{
    sco_model *model = load(write_materials(
        "{'emissiveFactor':[1,0.5,0],'extensions':{"
        "'KHR_materials_emissive_strength':{'emissiveStrength':8},'KHR_materials_ior':{'ior':2},"
        "'KHR_materials_specular':{'specularFactor':0,'specularColorFactor':[1,2,3],"
        "'specularTexture':" MAP ",'specularColorTexture':" MAP "},"
        "'KHR_materials_clearcoat':{'clearcoatFactor':0.1,'clearcoatRoughnessFactor':0.2,"
        "'clearcoatTexture':" MAP ",'clearcoatRoughnessTexture':" MAP ","
        "'clearcoatNormalTexture':{'index':0,'scale':3}},"
        "'KHR_materials_sheen':{'sheenColorFactor':[0,1,0],'sheenRoughnessFactor':0.3,"
        "'sheenColorTexture':" MAP ",'sheenRoughnessTexture':" MAP "},"
        "'KHR_materials_iridescence':{'iridescenceFactor':0.4,'iridescenceIor':1.8,"
        "'iridescenceThicknessMinimum':50,'iridescenceThicknessMaximum':60,"
        "'iridescenceTexture':" MAP ",'iridescenceThicknessTexture':" MAP "},"
        "'KHR_materials_anisotropy':{'anisotropyStrength':0.5,'anisotropyRotation':4,"
        "'anisotropyTexture':" MAP "},"
        "'KHR_materials_transmission':{'transmissionFactor':0.6,'transmissionTexture':" MAP "},"
        "'KHR_materials_diffuse_transmission':{'diffuseTransmissionFactor':0.7,"
        "'diffuseTransmissionColorFactor':[1,0,1],'diffuseTransmissionTexture':" MAP ","
        "'diffuseTransmissionColorTexture':" MAP "},"
        "'KHR_materials_volume':{'thicknessFactor':5,'attenuationDistance':6,"
        "'attenuationColor':[0,0,0],'thicknessTexture':" MAP "},"
        "'KHR_materials_dispersion':{'dispersion':7}}}"));
    const sco_model_material *material = &model->materials[0];
    const sco_material_layers *got = &material->layers;
    assert_floats(material->emissive, FLOATS(8, 4, 0));
    const float numbers[] = {got->ior,
                             got->clearcoat,
                             got->clearcoat_roughness,
                             got->clearcoat_normal_scale,
                             got->sheen_roughness,
                             got->iridescence,
                             got->iridescence_ior,
                             got->iridescence_thinnest,
                             got->iridescence_thickest,
                             got->anisotropy,
                             got->anisotropy_rotation,
                             got->transmission,
                             got->diffuse_transmission,
                             got->thickness,
                             got->attenuation_distance,
                             got->dispersion};
    assert_floats(numbers,
                  FLOATS(2, 0.1f, 0.2f, 3, 0.3f, 0.4f, 1.8f, 50, 60, 0.5f, 4, 0.6f, 0.7f, 5, 6, 7));
    assert_floats(got->specular_color, FLOATS(1, 2, 3));
    assert_floats(got->sheen_color, FLOATS(0, 1, 0));
    assert_floats(got->diffuse_transmission_color, FLOATS(1, 0, 1));
    assert_true(got->specular == FLT_MIN && got->attenuation_color[0] == FLT_MIN);
    for (int slot = SCO_TEXTURE_SPECULAR; slot < SCO_TEXTURE_SLOT_COUNT; slot++)
        assert_texel(&material->textures[slot], 1, 2, 3, 4);
    assert_false(material->unlit);
    sco_model_destroy(model);
}

static void specular_glossiness_replaces_its_fallback(void **state)
{
    sco_model *model = load(write_materials(
        "{'pbrMetallicRoughness':{'baseColorTexture':" MAP ",'baseColorFactor':[0,0,0,0]},"
        "'extensions':{'KHR_materials_pbrSpecularGlossiness':{'glossinessFactor':0.75,"
        "'specularFactor':[0.5,0.25,1],'specularGlossinessTexture':" MAP "}}}"));
    const sco_model_material *material = &model->materials[0];
    assert_true(material->layers.specular_glossiness);
    assert_floats(material->base_color, FLOATS(1, 1, 1, 1));
    assert_floats((float[]){material->metallic, material->roughness}, FLOATS(0, 0.25f));
    assert_floats(material->layers.specular_color, FLOATS(0.5f, 0.25f, 1));
    assert_null(material->textures[SCO_TEXTURE_BASE_COLOR].image);
    assert_texel(&material->textures[SCO_TEXTURE_SPECULAR_COLOR], 1, 2, 3, 4);
    sco_model_destroy(model);
}

static void a_transform_may_change_the_uv_set(void **state)
{
    sco_model *model = load(write_materials(
        "{'extensions':{'KHR_materials_unlit':{}},'pbrMetallicRoughness':{'baseColorTexture':{"
        "'index':0,'texCoord':3,'extensions':{'KHR_texture_transform':{"
        "'offset':[1,2],'rotation':3,'scale':[4,5],'texCoord':1}}}}}"));
    const sco_model_texture *map = &model->materials[0].textures[SCO_TEXTURE_BASE_COLOR];
    assert_true(model->materials[0].unlit);
    assert_int_equal(map->uv_set, 1);
    assert_floats(map->transform.offset, FLOATS(1, 2));
    assert_floats(&map->transform.rotation, FLOATS(3));
    assert_floats(map->transform.scale, FLOATS(4, 5));
    sco_model_destroy(model);
}

static void a_variant_is_chosen_by_name_or_index(void **state)
{
    const char *path = write_materials("{}");
    const char *const choices[] = {NULL, "plain", "red", "1"};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.variant = choices[i]));
        assert_int_equal(model->variant_count, 2);
        assert_string_equal(model->variant_names[1], "red");
        assert_ptr_equal(first_primitive(model)->material, &model->materials[i / 2]);
        sco_model_destroy(model);
    }
    sweep_load_allocations(path);

    sco_error error;
    assert_null(sco_model_load(path, SCO_MODEL_LOAD_DESC(.variant = "2"), &error));
    assert_int_equal(error.code, SCO_ERROR_USAGE);
    assert_non_null(strstr(error.message, "has no variant \"2\""));
    path = write_text("plain.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_null(sco_model_load(path, SCO_MODEL_LOAD_DESC(.variant = "red"), &error));
    assert_non_null(strstr(error.message, "has no variant \"red\""));
}

static void a_value_of_the_wrong_type_is_named(void **state)
{
    assert_refused(write_materials("{'extensions':{'KHR_materials_ior':{'ior':'glass'}}}"),
                   SCO_ERROR_FORMAT, "KHR_materials_ior.ior");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_factor_and_map_is_read),
        cmocka_unit_test(specular_glossiness_replaces_its_fallback),
        cmocka_unit_test(a_transform_may_change_the_uv_set),
        cmocka_unit_test(a_variant_is_chosen_by_name_or_index),
        cmocka_unit_test(a_value_of_the_wrong_type_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
