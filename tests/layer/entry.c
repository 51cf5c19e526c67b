/* What the loader calls: hands out our function where there is one, else the driver's. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "layer/layer.h"

LAYER_EXPORT VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version);
LAYER_EXPORT PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name);
LAYER_EXPORT PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance,
                                                                const char *name);

static PFN_vkNegotiateLoaderICDInterfaceVersion real_negotiate;
static PFN_vkGetInstanceProcAddr real_instance_proc;
static PFN_vkGetInstanceProcAddr real_physical_proc;

static PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction real);

HOOK(PFN_vkVoidFunction, GetDeviceProcAddr, VkDevice device, const char *name)
{
    return intercept(name, real_GetDeviceProcAddr(device, name));
}

static const layer_hook entry_hooks[] = {WRAPS(GetDeviceProcAddr), {0}};

/* A function that was promoted to the core keeps its old name too. */
static const layer_hook *find_hook(const layer_hook *hook, const char *name)
{
    for (; hook->name; hook++) {
        size_t length = strlen(hook->name);
        if (strncmp(name, hook->name, length) == 0 &&
            (!name[length] || strcmp(name + length, "KHR") == 0))
            return hook;
    }
    return NULL;
}

static PFN_vkVoidFunction wrap(const layer_hook *hook, PFN_vkVoidFunction real)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    if (!hook || (hook->real && !real))
        return real;
    pthread_mutex_lock(&lock);
    if (hook->real && !*hook->real)
        *hook->real = real;
    pthread_mutex_unlock(&lock);
    return hook->ours;
}

/* Each list stands in front of those before it. */
static PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction real)
{
    const layer_hook *const lists[] = {entry_hooks,    device_hooks,  queue_hooks,    memory_hooks,
                                       resource_hooks, command_hooks, pipeline_hooks, display_hooks,
                                       sharing_hooks,  loss_hooks,    call_hooks};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        real = wrap(find_hook(lists[i], name), real);
    return real;
}

static void load_driver(void)
{
    const char *path = getenv("SCORIA_LAYER_DRIVER");
    void *driver = path ? dlopen(path, RTLD_NOW) : NULL;
    if (!driver) {
        fprintf(stderr, "test layer: %s\n", path ? dlerror() : "SCORIA_LAYER_DRIVER is not set");
        return;
    }
    real_negotiate = dlsym(driver, "vk_icdNegotiateLoaderICDInterfaceVersion");
    real_instance_proc = dlsym(driver, "vk_icdGetInstanceProcAddr");
    real_physical_proc = dlsym(driver, "vk_icdGetPhysicalDeviceProcAddr");
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_driver);
    /* Later versions let the loader find these three functions in other ways. */
    *version = *version < 5 ? *version : 5;
    return real_negotiate ? real_negotiate(version) : VK_ERROR_INCOMPATIBLE_DRIVER;
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name)
{
    return real_instance_proc ? intercept(name, real_instance_proc(instance, name)) : NULL;
}

PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name)
{
    PFN_vkVoidFunction real = real_physical_proc ? real_physical_proc(instance, name) : NULL;
    return real ? intercept(name, real) : NULL;
}
