/* What the driver says about the code that it compiled. */
#include <scoria/stats.h>

#include "gpu/compiler.h"

enum {
    MOST_EXECUTABLES = 16,
    MOST_FIGURES = 64,
};

typedef struct visitor {
    void (*visit)(void *user, const sco_shader_stat *stat);
    void *user;
} visitor;

static double value_of(const VkPipelineExecutableStatisticKHR *figure)
{
    switch (figure->format) {
    case VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_BOOL32_KHR:
        return figure->value.b32;
    case VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_INT64_KHR:
        return (double)figure->value.i64;
    case VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_UINT64_KHR:
        return (double)figure->value.u64;
    default:
        return figure->value.f64;
    }
}

static void visit_executable(const sco_variant *variant, uint32_t index, const char *name,
                             const visitor *to)
{
    const sco_gpu *gpu = variant->gpu;
    VkPipelineExecutableStatisticKHR figures[MOST_FIGURES];
    uint32_t count = MOST_FIGURES;
    for (uint32_t i = 0; i < count; i++)
        figures[i] =
            (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    VkPipelineExecutableInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, NULL,
                                        variant->pipeline, index};
    if (gpu->vk.vkGetPipelineExecutableStatisticsKHR(gpu->device, &info, &count, figures) < 0)
        return;
    for (uint32_t i = 0; i < count; i++)
        to->visit(to->user,
                  &(sco_shader_stat){variant->label, name, figures[i].name, value_of(&figures[i])});
}

static void visit_variant(sco_variant *variant, void *to)
{
    if (!variant->has_statistics || !sco_job_is_done(&variant->job) || !variant->pipeline)
        return;
    const sco_gpu *gpu = variant->gpu;
    VkPipelineExecutablePropertiesKHR executables[MOST_EXECUTABLES];
    uint32_t count = MOST_EXECUTABLES;
    for (uint32_t i = 0; i < count; i++)
        executables[i] = (VkPipelineExecutablePropertiesKHR){
            VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR};
    VkPipelineInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, NULL, variant->pipeline};
    if (gpu->vk.vkGetPipelineExecutablePropertiesKHR(gpu->device, &info, &count, executables) < 0)
        return;
    for (uint32_t i = 0; i < count; i++)
        visit_executable(variant, i, executables[i].name, to);
}

void sco_gpu_shader_stats(sco_gpu *gpu, void (*visit)(void *user, const sco_shader_stat *stat),
                          void *user)
{
    sco_variants_visit(gpu, visit_variant, &(visitor){visit, user});
}
