/* That a file's lights, their shadows and the ground reach the picture. */
#include "program.h"

#include <math.h>
#include <string.h>

#include "squares.h"

/* A pixel is 0.25 m of the floor. */
#define FROM_ABOVE \
    "lit.gltf --size 32x32 --fov 90 --camera-orbit 0,0,4 --camera-target 0,0,0 --tonemap linear "

/* A lamp of 4 candela is 2 m up. Halfway hangs a square of 1 m that faces down, so the camera looks
 * through it at a shadow of 2 m. Below is a floor, or only a speck of one. */
static char document[] =
    "{'asset':{'version':'2.0'},'scene':0,'extensionsUsed':['KHR_lights_punctual'],"
    "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'point','intensity':4}]}},"
    "'scenes':[{'nodes':[0,1,2]},{'name':'speck','nodes':[0,1,3]}],"
    "'nodes':[{'translation':[0,2,0],'extensions':{'KHR_lights_punctual':{'light':0}}},"
    "  {'mesh':0,'matrix':[0.5,0,0,0, 0,0,0.5,0, 0,-1,0,0, 0,1,0,1]},"
    "  {'mesh':0,'matrix':[4,0,0,0, 0,0,-4,0, 0,1,0,0, 0,0,0,1]},"
    "  {'mesh':0,'scale':[1e-4,1e-4,1e-4]}],"
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'mode':5}]}],"
    "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3',"
    "   'min':[-1,-1,0],'max':[1,1,0]}],"
    "'bufferViews':[{'buffer':0,'byteLength':80,'byteStride':20}],"
    "'buffers':[{'uri':'squares.bin','byteLength':80}]}";

static int write_files(void **state)
{
    int status = enter_folder(state);
    write_squares();
    for (char *quote = document; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text("lit.gltf", document);
    return status;
}

/* Head-on, glTF's default material sends back (1/4 + ln 2) / pi of each lux. */
static void lights_shine_alone_and_cast_shadows(void **state)
{
    uint32_t grey = srgb_byte((0.25 + M_LN2) / M_PI) * 0x01010100 | 0xff;
    expect_pixel(render(FROM_ABOVE "--environment none --shadows off"), 16, 16, grey, 2);
    expect_pixel(render(FROM_ABOVE "--environment none"), 16, 16, 0xff, 0);
    expect_failure(2, "--shadows", "scoria render lit.gltf -o out.png --shadows soft");
}

static void the_ground_holds_only_the_shadow(void **state)
{
    box shadow = covered_box(render(FROM_ABOVE "--scene speck --environment none --ground"), 128);
    assert_memory_equal(&shadow, &((box){12, 12, 20, 20}), sizeof shadow);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lights_shine_alone_and_cast_shadows),
        cmocka_unit_test(the_ground_holds_only_the_shadow),
    };
    return cmocka_run_group_tests(tests, write_files, leave_folder);
}
