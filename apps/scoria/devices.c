/* scoria devices */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/sysmacros.h>

#include <scoria/gpu.h>

#include "columns.h"
#include "json.h"
#include "options.h"

static const char *const type_names[] = {
    [SCO_DEVICE_OTHER] = "other",       [SCO_DEVICE_INTEGRATED] = "integrated",
    [SCO_DEVICE_DISCRETE] = "discrete", [SCO_DEVICE_VIRTUAL] = "virtual",
    [SCO_DEVICE_SOFTWARE] = "software",
};

static json_t *list_features(uint64_t features)
{
    json_t *list = json_array();
    for (uint64_t bit = 1; bit; bit <<= 1) {
        if (features & bit && sco_feature_name(bit))
            json_push(&list, json_string(sco_feature_name(bit)));
    }
    return list;
}

static json_t *list_sample_counts(uint32_t counts)
{
    json_t *list = json_array();
    for (uint32_t bit = 1; bit; bit <<= 1) {
        if (counts & bit)
            json_push(&list, json_integer(bit));
    }
    return list;
}

static json_t *name_node(uint64_t node)
{
    return node ? json_sprintf("%u:%u", major(node), minor(node)) : json_null();
}

static void collect_device(void *list, const sco_device_info *device)
{
    const json_member members[] = {
        {"index", json_integer(device->index)},
        {"name", json_text(device->name)},
        {"type", json_string(type_names[device->type])},
        {"driver", json_text(device->driver)},
        {"vulkan", json_sprintf("%" PRIu32 ".%" PRIu32, device->api_major, device->api_minor)},
        {"primary_node", name_node(device->primary_node)},
        {"render_node", name_node(device->render_node)},
        {"score", json_integer(device->score)},
        {"rejection", device->rejection[0] ? json_text(device->rejection) : json_null()},
        {"memory", json_integer((json_int_t)device->memory)},
        {"max_image_size", json_integer(device->max_image_size)},
        {"max_anisotropy", json_real(device->max_anisotropy)},
        {"sample_counts", list_sample_counts(device->sample_counts)},
        {"features", list_features(device->features)},
    };
    json_push(list, json_gather(members, COUNT_OF(members)));
}

static void print_features(const char *label, uint64_t features)
{
    char text[2048] = "";
    for (uint64_t bit = 1; bit; bit <<= 1) {
        size_t length = strlen(text);
        if (features & bit && sco_feature_name(bit))
            snprintf(text + length, sizeof text - length, "%s ", sco_feature_name(bit));
    }
    if (text[0])
        print_columns(label, 14, text);
}

static void print_node(const char *kind, uint64_t node)
{
    if (node)
        printf("  DRM node    %u:%u, %s\n", major(node), minor(node), kind);
}

static void print_device(void *user, const sco_device_info *device)
{
    (void)user;
    printf("%s%" PRIu32 ": %s\n", device->index ? "\n" : "", device->index, device->name);
    printf("  type        %s\n", type_names[device->type]);
    printf("  driver      %s, Vulkan %" PRIu32 ".%" PRIu32 "\n", device->driver, device->api_major,
           device->api_minor);
    print_node("primary", device->primary_node);
    print_node("render", device->render_node);
    if (device->rejection[0]) {
        print_columns("  rejected", 14, device->rejection);
        return;
    }
    printf("  score       %" PRId32 "\n", device->score);
    printf("  memory      %" PRIu64 " MiB\n", device->memory >> 20);
    printf("  images      up to %" PRIu32 " pixels a side, anisotropy up to %g\n",
           device->max_image_size, device->max_anisotropy);
    printf("  samples    ");
    for (uint32_t bit = 1; bit; bit <<= 1) {
        if (device->sample_counts & bit)
            printf(" %" PRIu32, bit);
    }
    putchar('\n');
    print_features("  has", device->features);
    print_features("  lacks", ~device->features);
}

exit_status run_devices(const cli_settings *settings, sco_host *host)
{
    sco_error error;
    const sco_gpu_desc *desc = SCO_GPU_DESC(.host = host, .profile = settings->profile);
    if (!settings->json) {
        bool listed = sco_device_list(desc, print_device, NULL, &error);
        return listed ? STATUS_DONE : report_device_error(&error);
    }

    json_t *list = json_array();
    if (sco_device_list(desc, collect_device, &list, &error))
        return json_print(json_pack("{so}", "devices", list));
    json_decref(list);
    return report_device_error(&error);
}
