/* Vulkan's entry points and results. */
#pragma once

#include <volk.h>

#include "base/error.h"

/* True for VK_SUCCESS. Otherwise the error reads "cannot ACTION: cause". */
bool sco_vk_check(VkResult result, const char *action, sco_error *error);

/* Puts `item` at the head of a pNext chain. */
#define SCO_VK_CHAIN(head, item) ((item)->pNext = (void *)(head)->pNext, (head)->pNext = (item))
