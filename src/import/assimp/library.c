#include <dlfcn.h>
#include <string.h>

#include "import/assimp/assimp.h"

static bool find_function(sco_assimp *assimp, const char *name, void *function_pointer)
{
    void *address = dlsym(assimp->library, name);
    memcpy(function_pointer, &address, sizeof address);
    return address || sco_loader_fail(assimp->loader, SCO_ERROR_UNSUPPORTED,
                                      "%s lacks the function %s", SCO_ASSIMP_SONAME, name);
}

/* It stays loaded, so only the first file pays. */
static void *open_library(void)
{
    return dlopen(SCO_ASSIMP_SONAME, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
}

bool sco_assimp_preload(void)
{
    void *library = open_library();
    return library && dlclose(library) == 0;
}

bool sco_assimp_init(sco_assimp *assimp)
{
    uint64_t start = sco_now();
    assimp->library = open_library();
    sco_trace_span(assimp->loader->host, "load Assimp", start);
    if (!assimp->library)
        return sco_loader_fail(assimp->loader, SCO_ERROR_UNSUPPORTED,
                               "reading %s needs the Assimp library: %s",
                               sco_model_format_name(assimp->format), dlerror());

#define FIND(name) find_function(assimp, #name, &assimp->name);
    SCO_ASSIMP_FUNCTIONS(FIND)
#undef FIND
    return !assimp->loader->failed;
}

void sco_assimp_finish(sco_assimp *assimp)
{
    if (assimp->scene)
        assimp->aiReleaseImport(assimp->scene);
    if (assimp->library)
        dlclose(assimp->library);
}
