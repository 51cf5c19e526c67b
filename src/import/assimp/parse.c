/* Running Assimp, with every file that it opens served from memory. */
#include <assimp/cfileio.h>
#include <assimp/config.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "import/assimp/assimp.h"

/* Assimp keeps its last error in a global string, so two imports that fail at once would race. */
static pthread_mutex_t error_string_lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct file_system {
    struct aiFileIO io;
    sco_loader *loader;
    char model_name[NAME_MAX + 8];
    sco_bytes model_bytes;
} file_system;

typedef struct open_file {
    struct aiFile file;
    sco_bytes bytes;
    size_t offset;
} open_file;

static size_t file_read(struct aiFile *handle, char *out, size_t size, size_t count)
{
    open_file *file = (open_file *)handle;
    count = size ? SCO_MIN(count, (file->bytes.size - file->offset) / size) : 0;
    if (count)
        memcpy(out, (const char *)file->bytes.data + file->offset, count * size);
    file->offset += count * size;
    return count;
}

static size_t file_tell(struct aiFile *handle)
{
    return ((open_file *)handle)->offset;
}

static size_t file_size(struct aiFile *handle)
{
    return ((open_file *)handle)->bytes.size;
}

static enum aiReturn file_seek(struct aiFile *handle, size_t offset, enum aiOrigin origin)
{
    /* An offset backwards arrives wrapped around, and the sum wraps back. */
    open_file *file = (open_file *)handle;
    if (origin != aiOrigin_SET)
        offset += origin == aiOrigin_CUR ? file->offset : file->bytes.size;
    if (offset > file->bytes.size)
        return aiReturn_FAILURE;
    file->offset = offset;
    return aiReturn_SUCCESS;
}

static struct aiFile *file_open(struct aiFileIO *io, const char *name, const char *mode)
{
    file_system *system = (file_system *)io;
    if (mode[0] != 'r' || strcmp(name, system->model_name) != 0)
        return NULL;
    open_file *file = sco_loader_scratch(system->loader, 1, sizeof *file);
    if (!file)
        return NULL;
    file->bytes = system->model_bytes;
    file->file = (struct aiFile){
        .ReadProc = file_read,
        .TellProc = file_tell,
        .FileSizeProc = file_size,
        .SeekProc = file_seek,
    };
    return &file->file;
}

/* An open file is scratch memory, which goes with the load. */
static void file_close(struct aiFileIO *io, struct aiFile *file)
{
    (void)io;
    (void)file;
}

/* Assimp chooses its reader by the extension, so it gets the one of the format that we found. */
static void name_model(file_system *system, sco_model_format format)
{
    const char *name = sco_path_name(system->loader->files.model_path);
    const char *dot = strrchr(name, '.');
    size_t length = dot ? (size_t)(dot - name) : strlen(name);
    snprintf(system->model_name, sizeof system->model_name, "%.*s%s",
             (int)SCO_MIN(length, NAME_MAX), name, sco_model_format_extension(format));
}

static void run_import(sco_assimp *assimp, file_system *system)
{
    struct aiPropertyStore *options = assimp->aiCreatePropertyStore();
    /* Otherwise a file of bones alone gets a made-up mesh. */
    assimp->aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    assimp->aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION,
                                       assimp->loader->options.up != SCO_UP_AUTO);

    pthread_mutex_lock(&error_string_lock);
    assimp->scene =
        assimp->aiImportFileExWithProperties(system->model_name, 0, &system->io, options);
    if (!assimp->scene && strcmp(assimp->aiGetErrorString(), "std::bad_alloc") == 0)
        sco_loader_fail_memory(assimp->loader);
    else if (!assimp->scene)
        sco_loader_set_error(assimp->loader, SCO_ERROR_FORMAT, "cannot be read as %s: %s",
                             sco_model_format_name(assimp->format), assimp->aiGetErrorString());
    pthread_mutex_unlock(&error_string_lock);
    assimp->aiReleasePropertyStore(options);
}

/* Assimp's own validation refuses point clouds. */
static bool check_faces(sco_assimp *assimp, const struct aiMesh *mesh)
{
    for (unsigned f = 0; mesh->mFaces && f < mesh->mNumFaces; f++) {
        const struct aiFace *face = &mesh->mFaces[f];
        if (!face->mNumIndices)
            return sco_loader_fail(assimp->loader, SCO_ERROR_FORMAT, "face %u has no vertices", f);
        for (unsigned i = 0; i < face->mNumIndices; i++) {
            if (face->mIndices[i] >= mesh->mNumVertices)
                return sco_loader_fail(assimp->loader, SCO_ERROR_FORMAT,
                                       "face %u names vertex %u, but its mesh has %u", f,
                                       face->mIndices[i], mesh->mNumVertices);
        }
    }
    return true;
}

bool sco_assimp_parse(sco_assimp *assimp, sco_bytes bytes)
{
    sco_loader *loader = assimp->loader;
    file_system system = {.io = {file_open, file_close}, .loader = loader, .model_bytes = bytes};
    assimp->file = bytes;
    name_model(&system, assimp->format);
    run_import(assimp, &system);
    if (!assimp->scene || loader->failed)
        return false;
    for (unsigned i = 0; i < assimp->scene->mNumMeshes; i++) {
        if (!check_faces(assimp, assimp->scene->mMeshes[i]))
            return false;
    }
    return true;
}
