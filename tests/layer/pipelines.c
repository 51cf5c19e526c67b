/* A compiler that can be held up or made to fail, and that has statistics. */
#include <unistd.h>

#include "layer/layer.h"

static VkResult begin_compile(uint32_t count, VkPipeline *pipelines)
{
    while (layer_switch.hold_compiles)
        usleep(1000);
    for (uint32_t i = 0; i < count; i++)
        pipelines[i] = VK_NULL_HANDLE;
    return layer_switch.compile_result;
}

HOOK(VkResult, CreateGraphicsPipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkGraphicsPipelineCreateInfo *infos, const VkAllocationCallbacks *callbacks,
     VkPipeline *out)
{
    VkResult result = begin_compile(count, out);
    return result ? result
                  : real_CreateGraphicsPipelines(device, cache, count, infos, callbacks, out);
}

HOOK(VkResult, CreateComputePipelines, VkDevice device, VkPipelineCache cache, uint32_t count,
     const VkComputePipelineCreateInfo *infos, const VkAllocationCallbacks *callbacks,
     VkPipeline *out)
{
    VkResult result = begin_compile(count, out);
    return result ? result
                  : real_CreateComputePipelines(device, cache, count, infos, callbacks, out);
}

static VkResult GetPipelineExecutablePropertiesKHR(VkDevice device, const VkPipelineInfoKHR *info,
                                                   uint32_t *room,
                                                   VkPipelineExecutablePropertiesKHR *out)
{
    VkPipelineExecutablePropertiesKHR executable = {
        VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR, .name = "all stages"};
    return give_list(&executable, 1, sizeof executable, room, out);
}

static VkResult GetPipelineExecutableStatisticsKHR(VkDevice device,
                                                   const VkPipelineExecutableInfoKHR *info,
                                                   uint32_t *room,
                                                   VkPipelineExecutableStatisticKHR *out)
{
    VkPipelineExecutableStatisticKHR figure = {
        VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR, .name = "registers",
        .format = VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_UINT64_KHR, .value.u64 = LAYER_REGISTERS};
    return give_list(&figure, 1, sizeof figure, room, out);
}

const layer_hook pipeline_hooks[] = {
    WRAPS(CreateGraphicsPipelines),
    WRAPS(CreateComputePipelines),
    ADDS(GetPipelineExecutablePropertiesKHR),
    ADDS(GetPipelineExecutableStatisticsKHR),
    {0},
};
