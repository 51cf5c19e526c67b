/* Keeping damaged files from harming the program. In libscoria-import.
 *
 * Some formats, such as FBX and COLLADA, are read by Assimp, which a damaged file can crash, hang
 * or send after all the memory there is. With an isolator in its descriptor, sco_model_load runs
 * Assimp in a helper process and checks what comes back. A crash becomes SCO_ERROR_FORMAT, a hang
 * SCO_ERROR_TIMEOUT, and runaway memory SCO_ERROR_LIMIT. Other formats start no process.
 *
 * The helper is by default the calling program itself, so there is nothing to install or find:
 *
 *     int main(int argc, char **argv)
 *     {
 *         if (sco_isolator_serve(argv))
 *             return 0;
 *         sco_isolator *isolator = sco_isolator_create(NULL, &error);
 *         sco_model *model =
 *             sco_model_load(path, SCO_MODEL_LOAD_DESC(.isolator = isolator), &error);
 *
 * It ends when the program does. It guards against accidents, and is no security sandbox: it runs
 * with the user's rights.
 *
 * Thread safety: any number of loads may use one isolator at once. */
#ifndef SCORIA_ISOLATE_H
#define SCORIA_ISOLATE_H

#include <scoria/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_isolator sco_isolator;

typedef struct sco_isolator_desc {
    uint32_t struct_size;
    sco_host *host;

    /* The path of a program whose `main` begins with sco_isolator_serve. Default: this one. A
     * plug-in, whose `main` is another's, can name `scoria`. */
    const char *program;

    /* What one file may take. */
    double seconds;  /* default: 20, and 5 more for each MiB of the file */
    uint64_t memory; /* in bytes. Default: 256 MiB and 256 times the file, within the machine's */
} sco_isolator_desc;
#define SCO_ISOLATOR_DESC(...) SCO_DESC(sco_isolator_desc, __VA_ARGS__)

/* The helper starts with the first file that needs it, and is kept for the next. `desc` may be
 * NULL. */
SCO_API sco_isolator *sco_isolator_create(const sco_isolator_desc *desc, sco_error *error);
/* No load may be using it. The models that were loaded with it stay valid. */
SCO_API void sco_isolator_destroy(sco_isolator *isolator);

/* Call it first in `main`, before there are threads. If this process was started as a helper it
 * does that work and returns true, and `main` should return. Otherwise it returns false at once. */
SCO_API bool sco_isolator_serve(char *const *argv);

#ifdef __cplusplus
}
#endif

#endif
