/* A test-only layer that makes a software device look and behave like a discrete card.
 *
 * The loader takes it for a driver, and it passes calls on to the one that SCORIA_LAYER_DRIVER
 * names. That puts it below validation, which must see the pretended device: loaders differ in how
 * they order true layers, and all put those from the environment above the program's own. */
#pragma once

#define VK_NO_PROTOTYPES
#include <vulkan/vk_icd.h>

#include <stddef.h>

#include "layer/control.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A function of ours, and where the driver's is kept for it. Lists end with a zeroed entry. */
typedef struct layer_hook {
    const char *name;
    PFN_vkVoidFunction ours;
    PFN_vkVoidFunction *real; /* NULL if the driver is not asked */
} layer_hook;

/* Opens the definition of a hook, which reaches the driver through real_NAME. */
#define HOOK(type, name, ...)        \
    static PFN_vk##name real_##name; \
    static VKAPI_ATTR type VKAPI_CALL name(__VA_ARGS__)
/* clang-format off */
#define WRAPS(name) {"vk" #name, (PFN_vkVoidFunction)(name), (PFN_vkVoidFunction *)&real_##name}
#define ADDS(name) {"vk" #name, (PFN_vkVoidFunction)(name)}
/* clang-format on */

extern const layer_hook device_hooks[], queue_hooks[], memory_hooks[], resource_hooks[],
    command_hooks[], pipeline_hooks[], display_hooks[], sharing_hooks[], loss_hooks[], call_hooks[];

/* Reports a use of Vulkan that a real card would punish. */
void violation(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The structure of this type in a pNext chain, or NULL. */
void *find_in_chain(const void *chain, VkStructureType type);
/* Vulkan's two-call way of returning a list. */
VkResult give_list(const void *items, uint32_t count, size_t size, uint32_t *room, void *out);

/* Records about Vulkan objects, by handle. Each starts with a `const void *handle`. */
typedef struct registry {
    void *root;
} registry;
void *registry_add(registry *records, const void *handle, size_t size); /* zeroed */
void *registry_find(registry *records, const void *handle);             /* or NULL */
void registry_remove(registry *records, void *record);                  /* accepts NULL */

/* The driver's one queue, for which all of ours stand. */
VkQueue real_queue(VkQueue queue);
VkDevice device_of(VkQueue queue);
void lose_device(VkDevice device);
bool is_lost(VkDevice device);
void note_submit(VkDevice device);
void forget_device(VkDevice device);
/* Counts one of the words that mark a pass, and says whether the device never gets to it. */
bool is_mark_dropped(void);
bool is_transient_attachment(VkImage image);

/* Has the driver make an image, which may have LAYER_MODIFIER. */
VkResult create_image_with_modifier(PFN_vkCreateImage create, VkDevice device,
                                    VkImageCreateInfo info, VkImage *image);
void forget_modifier(VkImage image);

/* What a command means for the family that owns a resource. */
typedef struct ownership_event {
    const void *resource;
    uint32_t first_level;
    uint32_t level_count;
    bool discards;
    uint32_t from; /* families; they differ in a release or an acquire */
    uint32_t to;
    VkImageLayout old_layout;
    VkImageLayout new_layout;
} ownership_event;
void follow_ownership(const ownership_event *event, layer_family family);
/* Follows all of a command buffer's events. */
void replay_commands(VkCommandBuffer buffer, layer_family family);
