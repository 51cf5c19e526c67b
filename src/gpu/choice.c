#include "gpu/choice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gpu/instance.h"
#include "gpu/kernel.h"

void sco_device_rate(sco_device_info *device, sco_profile profile, bool needs_windows)
{
    if (!device->rejection[0] && needs_windows && !(device->features & SCO_FEATURE_WINDOWS))
        snprintf(device->rejection, sizeof device->rejection, "it cannot show windows");
    device->score = 0;
    if (device->rejection[0])
        return;

    bool saves_power = profile == SCO_PROFILE_LOW_POWER;
    const int32_t by_type[] = {
        [SCO_DEVICE_DISCRETE] = saves_power ? 3000 : 4000,
        [SCO_DEVICE_INTEGRATED] = saves_power ? 4000 : 3000,
        [SCO_DEVICE_VIRTUAL] = 2000,
        [SCO_DEVICE_OTHER] = 1000,
        [SCO_DEVICE_SOFTWARE] = 1,
    };
    /* Among devices of one type, memory is the best hint of speed that Vulkan gives. */
    uint64_t gibibytes = SCO_MIN(device->memory >> 30, 90);
    device->score =
        by_type[device->type] + (int32_t)gibibytes * 10 + __builtin_popcountll(device->features);
}

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool contains(const char *text, const char *part)
{
    for (; *text; text++) {
        size_t i = 0;
        while (part[i] && lower(text[i]) == lower(part[i]))
            i++;
        if (!part[i])
            return true;
    }
    return false;
}

static bool is_wished_for(const sco_device_info *device, const char *wish)
{
    /* Longer numbers are model numbers, as in "4090". */
    size_t digits = strspn(wish, "0123456789");
    if (digits > 0 && digits <= 2 && !wish[digits])
        return strtoul(wish, NULL, 10) == device->index;
    return contains(device->name, wish) || contains(device->driver, wish);
}

static bool fail_no_match(const sco_device_info *devices, uint32_t count, const char *wish,
                          sco_error *error)
{
    char list[384] = "";
    for (uint32_t i = 0; i < count; i++) {
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%u \"%s\"", i ? ", " : "", devices[i].index,
                 devices[i].name);
    }
    return sco_fail(error, SCO_ERROR_NO_DEVICE, "no device matches \"%.64s\"; the devices are %s",
                    wish, list);
}

static bool has_node(const sco_device_info *device, uint64_t node)
{
    return device->primary_node == node || device->render_node == node;
}

/* With a `node`, `wish` serves only to name it. */
static bool choose(const sco_device_info *devices, uint32_t count, const char *wish, uint64_t node,
                   uint32_t *chosen, sco_error *error)
{
    bool has_wish = wish[0];
    uint32_t index = count;
    for (uint32_t i = 0; i < count; i++) {
        bool matches =
            node ? has_node(&devices[i], node) : !has_wish || is_wished_for(&devices[i], wish);
        if (matches && (index == count || devices[i].score > devices[index].score))
            index = i;
    }
    if (index == count)
        return fail_no_match(devices, count, wish, error);
    const sco_device_info *best = &devices[index];
    if (best->rejection[0]) {
        char why[sizeof best->name + sizeof best->rejection + 32];
        snprintf(why, sizeof why, "\"%s\" was rejected because %s", best->name, best->rejection);
        return has_wish ? sco_fail(error, SCO_ERROR_NO_DEVICE, "%s", why)
                        : sco_fail_no_device(error, why);
    }
    *chosen = index;
    return true;
}

bool sco_device_choose(const sco_device_info *devices, uint32_t count, const char *wish,
                       uint32_t *chosen, sco_error *error)
{
    uint64_t node = 0;
    if (wish && wish[0] == '/' && !sco_node_find(wish, &node, error))
        return false;
    return choose(devices, count, SCO_OR(wish, ""), node, chosen, error);
}

bool sco_device_choose_node(const sco_device_info *devices, uint32_t count, uint64_t node,
                            uint32_t *chosen, sco_error *error)
{
    char name[48] = "DRM node ";
    sco_node_print(node, name + strlen(name), sizeof name - strlen(name));
    return choose(devices, count, name, node, chosen, error);
}
