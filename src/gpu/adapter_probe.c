/* Asks a physical device what it can do. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "gpu/adapter.h"
#include "gpu/feature.h"
#include "gpu/kernel.h"
#include "gpu/shm.h"

enum {
    MAX_TABLE_SIZE = 16384,
    MIN_TABLE_SIZE = 1024,
};

void sco_feature_chain_link(sco_feature_chain *chain, uint64_t features)
{
    chain->core.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    chain->v11.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES;
    chain->v12.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES;
    chain->v13.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES;
    chain->dynamic3.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT;
    chain->executables.sType =
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR;
    chain->faults.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FAULT_FEATURES_EXT;
    chain->core.pNext = NULL;
    SCO_VK_CHAIN(&chain->core, &chain->v11);
    SCO_VK_CHAIN(&chain->core, &chain->v12);
    SCO_VK_CHAIN(&chain->core, &chain->v13);
    if (features & SCO_FEATURE_DYNAMIC_BLEND)
        SCO_VK_CHAIN(&chain->core, &chain->dynamic3);
    if (features & SCO_FEATURE_SHADER_STATISTICS)
        SCO_VK_CHAIN(&chain->core, &chain->executables);
    if (features & SCO_FEATURE_FAULT_REPORTS)
        SCO_VK_CHAIN(&chain->core, &chain->faults);
}

static void keep_if(sco_adapter *adapter, sco_feature feature, bool condition)
{
    if (!condition)
        adapter->info.features &= ~(uint64_t)feature;
}

static void probe_nodes(sco_adapter *adapter, const sco_instance *instance)
{
    VkPhysicalDeviceDrmPropertiesEXT drm = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRM_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 all = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &drm};
    instance->vkGetPhysicalDeviceProperties2(adapter->handle, &all);
    if (drm.hasPrimary)
        adapter->info.primary_node =
            sco_node_make((uint32_t)drm.primaryMajor, (uint32_t)drm.primaryMinor);
    if (drm.hasRender)
        adapter->info.render_node =
            sco_node_make((uint32_t)drm.renderMajor, (uint32_t)drm.renderMinor);
}

/* Starts from every feature whose extensions, if it has any, are there. */
static bool probe_extensions(sco_adapter *adapter, const sco_instance *instance, sco_error *error)
{
    uint32_t count = 0;
    VkResult result =
        instance->vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, NULL);
    if (result < 0)
        return sco_vk_check(result, "list a device's extensions", error);
    VkExtensionProperties *present = sco_calloc(instance->host, count, sizeof *present);
    if (!present)
        return sco_fail_memory(error);
    result = instance->vkEnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, present);
    if (result < 0) {
        sco_free(instance->host, present);
        return sco_vk_check(result, "list a device's extensions", error);
    }
    for (uint64_t bit = 1; sco_feature_name(bit); bit <<= 1) {
        adapter->info.features |= bit;
        for (size_t i = 0; sco_feature_extension(bit, i); i++)
            keep_if(adapter, bit, sco_has_extension(present, count, sco_feature_extension(bit, i)));
    }
    adapter->info.features &= ~sco_kernel_missing_features();
    if (sco_has_extension(present, count, "VK_EXT_physical_device_drm"))
        probe_nodes(adapter, instance);
    sco_free(instance->host, present);
    return true;
}

static void probe_features(sco_adapter *adapter, const sco_instance *instance)
{
    sco_feature_chain *has = &adapter->supported;
    sco_feature_chain_link(has, adapter->info.features);
    instance->vkGetPhysicalDeviceFeatures2(adapter->handle, &has->core);

    const VkPhysicalDeviceFeatures *core = &has->core.features;
    keep_if(adapter, SCO_FEATURE_DYNAMIC_BLEND,
            has->dynamic3.extendedDynamicState3ColorBlendEnable &&
                has->dynamic3.extendedDynamicState3ColorBlendEquation &&
                has->dynamic3.extendedDynamicState3ColorWriteMask &&
                has->dynamic3.extendedDynamicState3PolygonMode);
    keep_if(adapter, SCO_FEATURE_TEXTURE_TABLE,
            has->v12.runtimeDescriptorArray && has->v12.descriptorBindingPartiallyBound &&
                has->v12.descriptorBindingSampledImageUpdateAfterBind &&
                has->v12.shaderSampledImageArrayNonUniformIndexing &&
                core->shaderSampledImageArrayDynamicIndexing);
    keep_if(adapter, SCO_FEATURE_SHADER_STATISTICS, has->executables.pipelineExecutableInfo);
    keep_if(adapter, SCO_FEATURE_FAULT_REPORTS, has->faults.deviceFault);
    keep_if(adapter, SCO_FEATURE_INDIRECT_COUNT,
            has->v12.drawIndirectCount && core->multiDrawIndirect);
    keep_if(adapter, SCO_FEATURE_ANISOTROPY, core->samplerAnisotropy);
    keep_if(adapter, SCO_FEATURE_PIPELINE_STATISTICS, core->pipelineStatisticsQuery);
    keep_if(adapter, SCO_FEATURE_TESSELLATION, core->tessellationShader);
    keep_if(adapter, SCO_FEATURE_GEOMETRY_SHADERS, core->geometryShader);
    keep_if(adapter, SCO_FEATURE_WIREFRAME, core->fillModeNonSolid);
    keep_if(adapter, SCO_FEATURE_BLOCK_COMPRESSION, core->textureCompressionBC);
    keep_if(adapter, SCO_FEATURE_CUBE_ARRAYS, core->imageCubeArray);
    keep_if(adapter, SCO_FEATURE_DEPTH_CLAMP, core->depthClamp);
    keep_if(adapter, SCO_FEATURE_YCBCR_SAMPLERS, has->v11.samplerYcbcrConversion);
    keep_if(adapter, SCO_FEATURE_WINDOWS, instance->has_surfaces);

    if (!has->v13.dynamicRendering || !has->v13.synchronization2 || !has->v12.timelineSemaphore ||
        !has->v12.hostQueryReset || !core->independentBlend || !core->drawIndirectFirstInstance)
        snprintf(adapter->info.rejection, sizeof adapter->info.rejection,
                 "it lacks a feature of Vulkan 1.3, independent blending, or a first instance in "
                 "indirect draws");
}

static void probe_limits(sco_adapter *adapter, const sco_instance *instance)
{
    VkPhysicalDeviceProperties2 all = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    VkPhysicalDeviceVulkan11Properties v11 = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES};
    VkPhysicalDeviceVulkan12Properties v12 = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES};
    SCO_VK_CHAIN(&all, &v11);
    SCO_VK_CHAIN(&all, &v12);
    instance->vkGetPhysicalDeviceProperties2(adapter->handle, &all);

    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    sco_device_info *info = &adapter->info;
    snprintf(info->driver, sizeof info->driver, "%.100s%s%.150s", v12.driverName,
             v12.driverInfo[0] ? " " : "", v12.driverInfo);
    info->max_image_size = SCO_MIN(limits->maxImageDimension2D, 1u << (SCO_MAX_LEVELS - 1));
    info->max_image_layers = limits->maxImageArrayLayers;
    info->sample_counts =
        limits->framebufferColorSampleCounts & limits->framebufferDepthSampleCounts &
        limits->sampledImageColorSampleCounts & limits->sampledImageDepthSampleCounts;
    info->max_anisotropy = limits->maxSamplerAnisotropy;
    info->buffer_alignment =
        (uint32_t)SCO_MAX(16, SCO_MAX(limits->minUniformBufferOffsetAlignment,
                                      limits->minStorageBufferOffsetAlignment));
    info->max_storage_range = limits->maxStorageBufferRange;
    memcpy(adapter->uuid, v11.deviceUUID, sizeof adapter->uuid);
    adapter->max_allocation = v11.maxMemoryAllocationSize;

    /* Half of the limit, which the table shares with the ordinary bindings. */
    uint32_t room = SCO_MIN(v12.maxPerStageDescriptorUpdateAfterBindSamplers,
                            v12.maxPerStageDescriptorUpdateAfterBindSampledImages);
    adapter->table_size = SCO_MIN(room / 2, MAX_TABLE_SIZE);
    keep_if(adapter, SCO_FEATURE_TEXTURE_TABLE, adapter->table_size >= MIN_TABLE_SIZE);
}

static void probe_memory(sco_adapter *adapter, const sco_instance *instance)
{
    VkPhysicalDeviceMemoryProperties *memory = &adapter->memory;
    instance->vkGetPhysicalDeviceMemoryProperties(adapter->handle, memory);
    for (uint32_t i = 0; i < memory->memoryHeapCount; i++) {
        if (memory->memoryHeaps[i].flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT)
            adapter->info.memory += memory->memoryHeaps[i].size;
    }

    const VkMemoryPropertyFlags shared =
        VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    bool has_shared = false;
    bool has_lazy = false;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++) {
        VkMemoryPropertyFlags flags = memory->memoryTypes[i].propertyFlags;
        has_shared |= (flags & shared) == shared;
        has_lazy |= (flags & VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT) != 0;
    }
    /* A discrete card's window onto its memory may be small, and lies across the bus. */
    keep_if(adapter, SCO_FEATURE_SHARED_MEMORY,
            has_shared && adapter->info.type != SCO_DEVICE_DISCRETE);
    keep_if(adapter, SCO_FEATURE_LAZY_MEMORY, has_lazy);
    if (adapter->info.features & SCO_FEATURE_HOST_MEMORY)
        keep_if(adapter, SCO_FEATURE_HOST_MEMORY, sco_shm_can_import(instance, adapter->handle));
}

/* The queue that a family would serve as, or SCO_QUEUE_COUNT. */
static sco_queue role_of(const VkQueueFamilyProperties *family)
{
    bool draws = family->queueFlags & VK_QUEUE_GRAPHICS_BIT;
    bool computes = family->queueFlags & VK_QUEUE_COMPUTE_BIT;
    if (computes)
        return draws ? SCO_QUEUE_GRAPHICS : SCO_QUEUE_COMPUTE;
    VkExtent3D grain = family->minImageTransferGranularity;
    bool copies_any_region = (family->queueFlags & VK_QUEUE_TRANSFER_BIT) && grain.width == 1 &&
                             grain.height == 1 && grain.depth == 1;
    return !draws && copies_any_region ? SCO_QUEUE_TRANSFER : SCO_QUEUE_COUNT;
}

static void probe_queues(sco_adapter *adapter, const sco_instance *instance)
{
    VkQueueFamilyProperties families[16];
    uint32_t count = SCO_COUNT(families);
    instance->vkGetPhysicalDeviceQueueFamilyProperties(adapter->handle, &count, families);
    for (uint32_t i = count; i-- > 0;) {
        sco_queue role = role_of(&families[i]);
        if (role == SCO_QUEUE_COUNT)
            continue;
        adapter->families[role] = i;
        adapter->timestamp_bits[role] = families[i].timestampValidBits;
    }
    keep_if(adapter, SCO_FEATURE_ASYNC_COMPUTE, adapter->families[SCO_QUEUE_COMPUTE] != SCO_NONE);
    keep_if(adapter, SCO_FEATURE_TRANSFER_QUEUE, adapter->families[SCO_QUEUE_TRANSFER] != SCO_NONE);
    keep_if(adapter, SCO_FEATURE_TIMESTAMPS, adapter->timestamp_bits[SCO_QUEUE_GRAPHICS]);
    if (adapter->families[SCO_QUEUE_GRAPHICS] == SCO_NONE)
        snprintf(adapter->info.rejection, sizeof adapter->info.rejection,
                 "it has no queue that both draws and computes");
}

static void probe_clocks(sco_adapter *adapter, const sco_instance *instance)
{
    if (!(adapter->info.features & SCO_FEATURE_CALIBRATED_CLOCK))
        return;
    VkTimeDomainEXT domains[8];
    uint32_t count = SCO_COUNT(domains);
    if (instance->vkGetPhysicalDeviceCalibrateableTimeDomainsEXT(adapter->handle, &count, domains) <
        0)
        count = 0;
    uint32_t found = 0;
    for (uint32_t i = 0; i < count; i++)
        found += domains[i] == VK_TIME_DOMAIN_DEVICE_EXT ||
                 domains[i] == VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT;
    keep_if(adapter, SCO_FEATURE_CALIBRATED_CLOCK, found == 2);
}

static void probe_sync_files(sco_adapter *adapter, const sco_instance *instance)
{
    VkPhysicalDeviceExternalSemaphoreInfo kind = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
        .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    VkExternalSemaphoreProperties can = {VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES};
    if (adapter->info.features & SCO_FEATURE_SYNC_FILES)
        instance->vkGetPhysicalDeviceExternalSemaphoreProperties(adapter->handle, &kind, &can);
    const VkExternalSemaphoreFeatureFlags both =
        VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT | VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT;
    keep_if(adapter, SCO_FEATURE_SYNC_FILES, (can.externalSemaphoreFeatures & both) == both);
}

static sco_device_type type_of(VkPhysicalDeviceType type)
{
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
        return SCO_DEVICE_INTEGRATED;
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
        return SCO_DEVICE_DISCRETE;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU:
        return SCO_DEVICE_VIRTUAL;
    case VK_PHYSICAL_DEVICE_TYPE_CPU:
        return SCO_DEVICE_SOFTWARE;
    default:
        return SCO_DEVICE_OTHER;
    }
}

bool sco_adapter_probe(sco_adapter *adapter, const sco_instance *instance, VkPhysicalDevice handle,
                       sco_error *error)
{
    *adapter = (sco_adapter){.handle = handle, .families = {SCO_NONE, SCO_NONE, SCO_NONE}};
    sco_device_info *info = &adapter->info;
    instance->vkGetPhysicalDeviceProperties(handle, &adapter->properties);
    snprintf(info->name, sizeof info->name, "%s", adapter->properties.deviceName);
    info->type = type_of(adapter->properties.deviceType);
    info->api_major = VK_API_VERSION_MAJOR(adapter->properties.apiVersion);
    info->api_minor = VK_API_VERSION_MINOR(adapter->properties.apiVersion);
    if (adapter->properties.apiVersion < VK_API_VERSION_1_3) {
        snprintf(info->rejection, sizeof info->rejection, "it has Vulkan %u.%u, and 1.3 is needed",
                 info->api_major, info->api_minor);
        return true;
    }

    if (!probe_extensions(adapter, instance, error))
        return false;
    probe_features(adapter, instance);
    probe_limits(adapter, instance);
    probe_memory(adapter, instance);
    probe_queues(adapter, instance);
    probe_clocks(adapter, instance);
    probe_sync_files(adapter, instance);
    return true;
}

void sco_adapter_disable(sco_adapter *adapter, uint64_t features)
{
    sco_device_info *info = &adapter->info;
    info->features &= ~features;
    keep_if(adapter, SCO_FEATURE_PRESENT_TIMING, info->features & SCO_FEATURE_WINDOWS);
    if (!(info->features & SCO_FEATURE_ASYNC_COMPUTE))
        adapter->families[SCO_QUEUE_COMPUTE] = SCO_NONE;
    if (!(info->features & SCO_FEATURE_TRANSFER_QUEUE))
        adapter->families[SCO_QUEUE_TRANSFER] = SCO_NONE;
    if (!(info->features & SCO_FEATURE_ANISOTROPY))
        info->max_anisotropy = 1;
}
