/* Preloaded into the program, this logs an error while the device is being destroyed, which is
 * when the validation layer reports leaks. */
#include <dlfcn.h>

#include <scoria/gpu.h>

static sco_host_desc program_host;

sco_host *sco_host_create(const sco_host_desc *desc, sco_error *error)
{
    sco_host *(*real)(const sco_host_desc *, sco_error *) = dlsym(RTLD_NEXT, "sco_host_create");
    if (desc && desc->log)
        program_host = *desc;
    return real(desc, error);
}

void sco_gpu_destroy(sco_gpu *gpu)
{
    void (*real)(sco_gpu *) = dlsym(RTLD_NEXT, "sco_gpu_destroy");
    real(gpu);
    program_host.log(program_host.log_user, SCO_LOG_ERROR, "an object was leaked");
}
