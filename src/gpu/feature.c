#include "gpu/feature.h"

#include <string.h>

#include "base/log.h"

enum {
    MOST_EXTENSIONS = 4
};

static const struct {
    sco_feature bit;
    const char *name;
    const char *extensions[MOST_EXTENSIONS];
} features[] = {
    {SCO_FEATURE_PUSH_DESCRIPTORS, "push-descriptors", {"VK_KHR_push_descriptor"}},
    {SCO_FEATURE_DYNAMIC_BLEND, "dynamic-blend", {"VK_EXT_extended_dynamic_state3"}},
    {SCO_FEATURE_SHARED_MEMORY, "shared-memory"},
    {SCO_FEATURE_LAZY_MEMORY, "lazy-memory"},
    {SCO_FEATURE_ASYNC_COMPUTE, "async-compute"},
    {SCO_FEATURE_TRANSFER_QUEUE, "transfer-queue"},
    {SCO_FEATURE_SPLIT_BARRIERS, "split-barriers"},
    {SCO_FEATURE_ALIASING, "aliasing"},
    {SCO_FEATURE_ANISOTROPY, "anisotropy"},
    {SCO_FEATURE_MEMORY_BUDGET, "memory-budget", {"VK_EXT_memory_budget"}},
    {SCO_FEATURE_PRESENT_TIMING, "present-timing", {"VK_GOOGLE_display_timing"}},
    {SCO_FEATURE_TIMESTAMPS, "timestamps"},
    {SCO_FEATURE_CALIBRATED_CLOCK, "calibrated-clock", {"VK_EXT_calibrated_timestamps"}},
    {SCO_FEATURE_PIPELINE_STATISTICS, "pipeline-statistics"},
    {SCO_FEATURE_SHADER_STATISTICS, "shader-statistics", {"VK_KHR_pipeline_executable_properties"}},
    {SCO_FEATURE_TEXTURE_TABLE, "texture-table"},
    {SCO_FEATURE_INDIRECT_COUNT, "indirect-count"},
    {SCO_FEATURE_TESSELLATION, "tessellation"},
    {SCO_FEATURE_GEOMETRY_SHADERS, "geometry-shaders"},
    {SCO_FEATURE_WIREFRAME, "wireframe"},
    {SCO_FEATURE_BLOCK_COMPRESSION, "block-compression"},
    {SCO_FEATURE_CUBE_ARRAYS, "cube-arrays"},
    {SCO_FEATURE_DEPTH_CLAMP, "depth-clamp"},
    {SCO_FEATURE_WINDOWS, "windows", {"VK_KHR_swapchain"}},
    {SCO_FEATURE_YCBCR_SAMPLERS, "ycbcr-samplers"},
    {SCO_FEATURE_DMABUF,
     "dmabuf",
     {"VK_KHR_external_memory_fd", "VK_EXT_external_memory_dma_buf",
      "VK_EXT_image_drm_format_modifier", "VK_EXT_queue_family_foreign"}},
    {SCO_FEATURE_SYNC_FILES, "sync-files", {"VK_KHR_external_semaphore_fd"}},
    {SCO_FEATURE_HOST_MEMORY, "host-memory", {"VK_EXT_external_memory_host"}},
    {SCO_FEATURE_BUFFER_MARKERS, "buffer-markers", {"VK_AMD_buffer_marker"}},
    {SCO_FEATURE_FAULT_REPORTS, "fault-reports", {"VK_EXT_device_fault"}},
};

const char *sco_feature_name(sco_feature feature)
{
    for (size_t i = 0; i < SCO_COUNT(features); i++) {
        if (features[i].bit == feature)
            return features[i].name;
    }
    return NULL;
}

const char *sco_feature_extension(uint64_t feature, size_t index)
{
    for (size_t i = 0; i < SCO_COUNT(features); i++) {
        if (features[i].bit == feature && index < MOST_EXTENSIONS)
            return features[i].extensions[index];
    }
    return NULL;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

static uint64_t features_named(sco_host *host, const char *name, size_t length)
{
    /* Windows are what a program asked for, not a way of getting there. */
    if (is_word(name, length, "all"))
        return ~(uint64_t)SCO_FEATURE_WINDOWS;
    for (size_t i = 0; i < SCO_COUNT(features); i++) {
        if (is_word(name, length, features[i].name))
            return features[i].bit;
    }
    sco_log(host, SCO_LOG_WARNING, "SCORIA_DISABLE: there is no feature \"%.*s\"", (int)length,
            name);
    return 0;
}

uint64_t sco_features_parse(sco_host *host, const char *list)
{
    uint64_t named = 0;
    while (list && *list) {
        size_t length = strcspn(list, ", ");
        if (length)
            named |= features_named(host, list, length);
        list += SCO_OR(length, 1);
    }
    return named;
}
