/* Preloaded into the program, this makes the load of stuck.gltf get halfway and never end, as a
 * parser may that cannot be stopped. */
#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#include <scoria/import.h>

sco_model *sco_model_load(const char *path, const sco_model_load_desc *desc, sco_error *error)
{
    sco_model *(*real)(const char *, const sco_model_load_desc *, sco_error *) =
        dlsym(RTLD_NEXT, "sco_model_load");
    if (!strstr(path, "stuck.gltf"))
        return real(path, desc, error);
    desc->progress(desc->user, 0.5f);
    for (;;)
        pause();
}
