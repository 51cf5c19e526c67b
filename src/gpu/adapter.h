/* A physical device: what it can do, and opening it. */
#pragma once

#include <scoria/gpu.h>

#include "gpu/instance.h"
#include "graph/graph.h"

enum {
    SCO_MAX_LEVELS = 16
};

typedef struct sco_feature_chain {
    VkPhysicalDeviceFeatures2 core;
    VkPhysicalDeviceVulkan11Features v11;
    VkPhysicalDeviceVulkan12Features v12;
    VkPhysicalDeviceVulkan13Features v13;
    VkPhysicalDeviceExtendedDynamicState3FeaturesEXT dynamic3;
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR executables;
    VkPhysicalDeviceFaultFeaturesEXT faults;
} sco_feature_chain;

typedef struct sco_adapter {
    VkPhysicalDevice handle;
    uint8_t uuid[VK_UUID_SIZE];
    sco_device_info info;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    sco_feature_chain supported;              /* its pNext pointers are stale */
    uint32_t families[SCO_QUEUE_COUNT];       /* SCO_NONE for a queue that it lacks */
    uint32_t timestamp_bits[SCO_QUEUE_COUNT]; /* 0 where a queue cannot measure */
    uint32_t table_size;                      /* the most textures in the bindless table */
    uint64_t max_allocation;
} sco_adapter;

/* Links the structs that a device with these sco_feature bits understands. */
void sco_feature_chain_link(sco_feature_chain *chain, uint64_t features);

/* Fills in all but the score. A device that cannot serve gets a rejection, which is no failure. */
bool sco_adapter_probe(sco_adapter *adapter, const sco_instance *instance, VkPhysicalDevice handle,
                       sco_error *error);

/* Switches these sco_feature bits off, and all that depends on a feature that is off. */
void sco_adapter_disable(sco_adapter *adapter, uint64_t features);

/* Makes the logical device, with the features in `adapter->info`. */
bool sco_adapter_open(const sco_adapter *adapter, const sco_instance *instance, VkDevice *device,
                      sco_error *error);
