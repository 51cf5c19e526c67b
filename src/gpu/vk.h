/* Vulkan's entry points and results. */
#pragma once

#include <volk.h>

#include "base/error.h"

/* The error reads "cannot ACTION: cause". */
void sco_vk_explain(VkResult result, const char *action, sco_error *error);

static inline bool sco_vk_check(VkResult result, const char *action, sco_error *error)
{
    if (result != VK_SUCCESS)
        sco_vk_explain(result, action, error);
    return result == VK_SUCCESS;
}

/* Puts `item` at the head of a pNext chain. */
#define SCO_VK_CHAIN(head, item) ((item)->pNext = (void *)(head)->pNext, (head)->pNext = (item))
