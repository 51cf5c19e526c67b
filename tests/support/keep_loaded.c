/* Preloaded into sanitized tests. Once Vulkan's loader has unloaded a driver or a layer, all that
 * its globals held looks leaked, and no suppression can name it. */
#include <dlfcn.h>

__attribute__((visibility("default"))) int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
