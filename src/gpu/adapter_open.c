/* Makes the logical device. Only what is used gets enabled, so that validation tells when a
 * feature that was switched off is still relied on. */
#include "gpu/adapter.h"
#include "gpu/feature.h"

/* What costs nothing, and what users' own shaders may want. */
static void enable_basics(sco_feature_chain *on, const sco_feature_chain *has)
{
    on->v12.timelineSemaphore = VK_TRUE;
    on->v12.hostQueryReset = VK_TRUE;
    on->v13.dynamicRendering = VK_TRUE;
    on->v13.synchronization2 = VK_TRUE;
#define IF_PRESENT(field) on->field = has->field
    IF_PRESENT(core.features.independentBlend);
    IF_PRESENT(core.features.fullDrawIndexUint32);
    IF_PRESENT(core.features.multiDrawIndirect);
    IF_PRESENT(core.features.drawIndirectFirstInstance);
    IF_PRESENT(core.features.occlusionQueryPrecise);
    IF_PRESENT(core.features.sampleRateShading);
    IF_PRESENT(core.features.largePoints);
    IF_PRESENT(core.features.fragmentStoresAndAtomics);
    IF_PRESENT(core.features.vertexPipelineStoresAndAtomics);
    IF_PRESENT(core.features.shaderClipDistance);
    IF_PRESENT(core.features.shaderCullDistance);
    IF_PRESENT(core.features.shaderImageGatherExtended);
    IF_PRESENT(core.features.shaderStorageImageExtendedFormats);
    IF_PRESENT(core.features.shaderStorageImageWriteWithoutFormat);
    IF_PRESENT(core.features.shaderTessellationAndGeometryPointSize);
    IF_PRESENT(core.features.shaderInt16);
    IF_PRESENT(core.features.shaderInt64);
    IF_PRESENT(core.features.shaderFloat64);
    IF_PRESENT(v11.shaderDrawParameters);
    IF_PRESENT(v11.storageBuffer16BitAccess);
    IF_PRESENT(v12.shaderFloat16);
    IF_PRESENT(v12.scalarBlockLayout);
    IF_PRESENT(v12.uniformBufferStandardLayout);
    IF_PRESENT(v13.maintenance4);
    IF_PRESENT(v13.shaderDemoteToHelperInvocation);
    IF_PRESENT(v13.shaderTerminateInvocation);
#undef IF_PRESENT
}

static void enable_optional(sco_feature_chain *on, uint64_t features)
{
#define HAS(feature) ((features & SCO_FEATURE_##feature) != 0)
    VkPhysicalDeviceFeatures *core = &on->core.features;
    core->samplerAnisotropy = HAS(ANISOTROPY);
    core->pipelineStatisticsQuery = HAS(PIPELINE_STATISTICS);
    core->tessellationShader = HAS(TESSELLATION);
    core->geometryShader = HAS(GEOMETRY_SHADERS);
    core->fillModeNonSolid = HAS(WIREFRAME);
    core->textureCompressionBC = HAS(BLOCK_COMPRESSION);
    core->imageCubeArray = HAS(CUBE_ARRAYS);
    core->depthClamp = HAS(DEPTH_CLAMP);
    core->shaderSampledImageArrayDynamicIndexing = HAS(TEXTURE_TABLE);
    on->v11.samplerYcbcrConversion = HAS(YCBCR_SAMPLERS);
    on->v12.runtimeDescriptorArray = HAS(TEXTURE_TABLE);
    on->v12.descriptorBindingPartiallyBound = HAS(TEXTURE_TABLE);
    on->v12.descriptorBindingSampledImageUpdateAfterBind = HAS(TEXTURE_TABLE);
    on->v12.shaderSampledImageArrayNonUniformIndexing = HAS(TEXTURE_TABLE);
    on->v12.drawIndirectCount = HAS(INDIRECT_COUNT);
    on->dynamic3.extendedDynamicState3ColorBlendEnable = HAS(DYNAMIC_BLEND);
    on->dynamic3.extendedDynamicState3ColorBlendEquation = HAS(DYNAMIC_BLEND);
    on->dynamic3.extendedDynamicState3ColorWriteMask = HAS(DYNAMIC_BLEND);
    on->dynamic3.extendedDynamicState3PolygonMode = HAS(DYNAMIC_BLEND);
    on->executables.pipelineExecutableInfo = HAS(SHADER_STATISTICS);
    on->faults.deviceFault = HAS(FAULT_REPORTS);
#undef HAS
}

bool sco_adapter_open(const sco_adapter *adapter, const sco_instance *instance, VkDevice *device,
                      sco_error *error)
{
    uint64_t features = adapter->info.features;
    sco_feature_chain chain = {0};
    enable_basics(&chain, &adapter->supported);
    enable_optional(&chain, features);
    sco_feature_chain_link(&chain, features);

    const char *extensions[64];
    uint32_t extension_count = 0;
    for (uint64_t bit = 1; bit; bit <<= 1) {
        for (size_t i = 0; (features & bit) && sco_feature_extension(bit, i); i++)
            extensions[extension_count++] = sco_feature_extension(bit, i);
    }

    const float priority = 0.5f;
    VkDeviceQueueCreateInfo queues[SCO_QUEUE_COUNT];
    uint32_t queue_count = 0;
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
        if (adapter->families[queue] == SCO_NONE)
            continue;
        queues[queue_count++] = (VkDeviceQueueCreateInfo){
            VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = adapter->families[queue],
            .queueCount = 1,
            .pQueuePriorities = &priority,
        };
    }

    VkDeviceCreateInfo info = {
        VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,     .pNext = &chain.core,
        .queueCreateInfoCount = queue_count,      .pQueueCreateInfos = queues,
        .enabledExtensionCount = extension_count, .ppEnabledExtensionNames = extensions,
    };
    VkDevice opened;
    if (!sco_vk_check(instance->vkCreateDevice(adapter->handle, &info, NULL, &opened),
                      "open the device", error))
        return false;
    *device = opened;
    return true;
}
