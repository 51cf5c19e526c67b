#include "options.h"

#include <scoria/import.h>
#include <scoria/scene.h>

#include "values.h"

const cli_command commands[] = {
    {
        .name = "render",
        .bit = FOR_RENDER,
        .model = MODEL_OPTIONAL,
        .synopsis = "[MODEL] -o OUT",
        .summary = "Draw a model, or else the built-in scene, to a picture",
        .example = "chair.glb -o chair.png --size 1920x1080 --background '#202428'",
        .run = run_render,
    },
    {
        .name = "info",
        .bit = FOR_INFO,
        .model = MODEL_REQUIRED,
        .synopsis = "MODEL",
        .summary = "Say what a model file holds",
        .example = "chair.fbx --json",
        .run = run_info,
    },
    {
        .name = "devices",
        .bit = FOR_DEVICES,
        .synopsis = "",
        .summary = "List the Vulkan devices, with their scores and capabilities",
        .example = "--profile low-power",
        .run = run_devices,
    },
    {0},
};

static const choice tone_mappers[] = {
    {"neutral", SCO_TONE_NEUTRAL},
    {"aces", SCO_TONE_ACES},
    {"agx", SCO_TONE_AGX},
    {"linear", SCO_TONE_LINEAR},
    {0},
};

static const choice sample_counts[] = {{"1", 1}, {"2", 2}, {"4", 4}, {"8", 8}, {"16", 16}, {0}};

static const choice axes[] = {
    {"x", SCO_UP_X},
    {"y", SCO_UP_Y},
    {"z", SCO_UP_Z},
    {"-x", SCO_UP_NEGATIVE_X},
    {"-y", SCO_UP_NEGATIVE_Y},
    {"-z", SCO_UP_NEGATIVE_Z},
    {0},
};

static const choice profiles[] = {
    {"performance", SCO_PROFILE_PERFORMANCE},
    {"low-power", SCO_PROFILE_LOW_POWER},
    {"offscreen", SCO_PROFILE_OFFSCREEN},
    {0},
};

#define FIELD(name) .field = offsetof(cli_settings, name)

const cli_option options[] = {
    {
        .name = "output",
        .letter = 'o',
        .commands = FOR_RENDER,
        .section = "Picture",
        .help = "A .png, .jpg, .webp or .exr file; a folder, for a PNG named after the model; "
                "or - for a PNG on standard output",
        .placeholder = "OUT",
        .takes = "a file, a folder or -",
        .parse = parse_text,
        FIELD(output),
    },
    {
        .name = "size",
        .commands = FOR_RENDER,
        .section = "Picture",
        .help = "The width and height in pixels",
        .placeholder = "WxH",
        .takes = "a width and a height from 1 to 65536, such as 1920x1080",
        .fallback = "1024x1024",
        .parse = parse_size,
        .min = 1,
        .max = 65536,
        FIELD(size),
    },
    {
        .name = "background",
        .commands = FOR_RENDER,
        .section = "Picture",
        .help = "transparent, environment, or an sRGB colour as #RRGGBB",
        .placeholder = "KIND",
        .takes = "transparent, environment or a colour such as '#336699'",
        .fallback = "transparent",
        .parse = parse_background,
        FIELD(background),
    },
    {
        .name = "msaa",
        .commands = FOR_RENDER,
        .section = "Picture",
        .help = "Samples in a pixel, lowered to what the device has",
        .placeholder = "N",
        .fallback = "4",
        .parse = parse_choice,
        .choices = sample_counts,
        FIELD(samples),
    },
    {
        .name = "anisotropy",
        .commands = FOR_RENDER,
        .section = "Picture",
        .help = "The most texture samples along a slanted surface, from 1 to 16. Default: 8, or 1 "
                "on a software device",
        .placeholder = "N",
        .parse = parse_number,
        .min = 1,
        .max = 16,
        FIELD(anisotropy),
    },
    {
        .name = "no-depth-test",
        .commands = FOR_RENDER,
        .section = "Picture",
        .help = "Let later nodes cover earlier ones, however far away they are",
        FIELD(no_depth_test),
    },

    {
        .name = "environment",
        .commands = FOR_RENDER,
        .section = "Light",
        .help = "An equirectangular picture to light the model with, or none. Default: a built-in "
                "studio",
        .placeholder = "FILE",
        .takes = "a picture file or none",
        .parse = parse_text,
        FIELD(environment),
    },
    {
        .name = "exposure",
        .commands = FOR_RENDER,
        .section = "Light",
        .help = "In stops: each doubles the light",
        .placeholder = "EV",
        .fallback = "0",
        .parse = parse_number,
        .min = -32,
        .max = 32,
        FIELD(exposure),
    },
    {
        .name = "tonemap",
        .commands = FOR_RENDER,
        .section = "Light",
        .help = "How bright light is brought into range. Default: neutral, but .exr keeps the "
                "light as it is",
        .placeholder = "NAME",
        .parse = parse_choice,
        .choices = tone_mappers,
        FIELD(tone_mapper),
    },

    {
        .name = "camera-orbit",
        .commands = FOR_RENDER,
        .section = "Camera",
        .help = "Where the eye is: degrees around the target from +Z towards +X, degrees down "
                "from straight above, and the distance. With no distance the model is fitted. "
                "Default: a three-quarter view",
        .placeholder = "THETA,PHI[,RADIUS]",
        .takes = "THETA,PHI or THETA,PHI,RADIUS with a radius of 0 or more, such as 30,70,2.5",
        .parse = parse_orbit,
        FIELD(orbit),
    },
    {
        .name = "camera-target",
        .commands = FOR_RENDER,
        .section = "Camera",
        .help = "The point in the middle of the picture. Default: the middle of the model",
        .placeholder = "X,Y,Z",
        .takes = "three numbers, such as 0,1.5,0",
        .parse = parse_point,
        FIELD(target),
    },
    {
        .name = "fov",
        .commands = FOR_RENDER,
        .section = "Camera",
        .help = "The vertical field of view in degrees. Default: 30, or that of --camera",
        .placeholder = "DEG",
        .parse = parse_number,
        .min = 0.01,
        .max = 179,
        FIELD(fov),
    },
    {
        .name = "ortho",
        .commands = FOR_RENDER,
        .section = "Camera",
        .help = "Draw without perspective",
        FIELD(orthographic),
    },
    {
        .name = "camera",
        .commands = FOR_RENDER,
        .section = "Camera",
        .help = "Look through one of the model's own cameras",
        .placeholder = "NAME|INDEX",
        .takes = "a camera's name or index",
        .parse = parse_text,
        FIELD(camera),
    },

    {
        .name = "scene",
        .commands = FOR_RENDER | FOR_INFO,
        .section = "Model",
        .help = "Which of the file's scenes to use. Default: the one that it prefers",
        .placeholder = "NAME|INDEX",
        .takes = "a scene's name or index",
        .parse = parse_text,
        FIELD(scene),
    },
    {
        .name = "up",
        .commands = FOR_RENDER | FOR_INFO,
        .section = "Model",
        .help = "The file's axis that points up. Default: what the file or its format says",
        .placeholder = "AXIS",
        .parse = parse_axis,
        .choices = axes,
        FIELD(up),
    },

    {
        .name = "device",
        .commands = FOR_RENDER,
        .section = "Device",
        .help = "An index or part of a name from 'scoria devices'. Default: $SCORIA_DEVICE, else "
                "the best score",
        .placeholder = "NAME|INDEX",
        .takes = "a device's name or index",
        .parse = parse_text,
        FIELD(device),
    },
    {
        .name = "profile",
        .commands = FOR_RENDER | FOR_DEVICES,
        .section = "Device",
        .help = "What devices are scored for",
        .placeholder = "NAME",
        .fallback = "offscreen",
        .parse = parse_choice,
        .choices = profiles,
        FIELD(profile),
    },
    {
        .name = "validate",
        .commands = FOR_RENDER,
        .section = "Device",
        .help = "Run under the Vulkan validation layer; any message makes the exit status 3",
        FIELD(validate),
    },

    {
        .name = "json",
        .commands = FOR_INFO | FOR_DEVICES,
        .section = "General",
        .help = "Print JSON",
        FIELD(json),
    },
    {
        .name = "trace",
        .commands = FOR_RENDER | FOR_INFO,
        .section = "General",
        .help = "Write where the time went, as a Chrome trace that Perfetto opens",
        .placeholder = "FILE",
        .takes = "a file to write",
        .parse = parse_text,
        FIELD(trace),
    },
    {
        .name = "help",
        .letter = 'h',
        .commands = ~0u,
        .section = "General",
        .help = "Print this help",
        FIELD(help),
    },
    {
        .name = "version",
        .commands = FOR_NO_COMMAND,
        .section = "General",
        .help = "Print the version",
        FIELD(version),
    },
    {0},
};
