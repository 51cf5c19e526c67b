#include "view/sdl.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "options.h"

static bool fail(sco_error *error)
{
    error->code = SCO_ERROR_UNSUPPORTED;
    snprintf(error->message, sizeof error->message, "the viewer needs the SDL2 library: %s",
             dlerror());
    return false;
}

bool sdl_load(sdl_library *sdl, sco_error *error)
{
    static const struct {
        const char *name;
        size_t offset;
    } functions[] = {
#define ENTRY(name) {"SDL_" #name, offsetof(sdl_library, name)},
        SDL_FUNCTIONS(ENTRY)
#undef ENTRY
    };
    void *library = dlopen("libSDL2-2.0.so.0", RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return fail(error);
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        void *address = dlsym(library, functions[i].name);
        if (!address)
            return fail(error);
        memcpy((char *)sdl + functions[i].offset, &address, sizeof address);
    }
    return true;
}
