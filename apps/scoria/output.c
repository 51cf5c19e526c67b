#include "output.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns 0 or an errno value. */
static int find_obstacle(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        if (errno != ENOENT)
            return errno;
    } else if (S_ISDIR(status.st_mode)) {
        return EISDIR;
    } else if (access(path, W_OK) != 0) {
        return errno;
    } else if (!S_ISREG(status.st_mode)) {
        return 0;
    }
    /* A regular file is replaced by renaming another, so its folder must be writable too. */
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return access(dirname(copy), W_OK | X_OK) == 0 ? 0 : errno;
}

exit_status report_unwritable(const char *path, int number)
{
    return report(STATUS_FILE, "%s: cannot be written: %s", path, strerror(number));
}

bool check_writable(const char *path)
{
    int obstacle = find_obstacle(path);
    if (obstacle)
        report_unwritable(path, obstacle);
    return !obstacle;
}

exit_status flush_standard_output(void)
{
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    return written ? STATUS_DONE : report_unwritable("standard output", errno);
}

/* Returns the length that the path needs, as snprintf does. */
static int name_in_folder(char path[PATH_MAX], const char *folder, const char *model)
{
    const char *slash = strrchr(model, '/');
    const char *name = slash ? slash + 1 : model;
    const char *dot = strrchr(name, '.');
    size_t stem = dot && dot > name ? (size_t)(dot - name) : strlen(name);
    const char *joint = folder[strlen(folder) - 1] == '/' ? "" : "/";
    return snprintf(path, PATH_MAX, "%s%s%.*s.png", folder, joint, (int)stem, name);
}

exit_status output_plan(output_target *output, const char *where, const char *model)
{
    *output = (output_target){.type = SCO_PICTURE_PNG};
    if (strcmp(where, "-") == 0) {
        if (isatty(STDOUT_FILENO))
            return report(STATUS_USAGE, "-o - would write a PNG to the terminal; redirect it");
        return STATUS_DONE;
    }

    struct stat status;
    bool exists = stat(where, &status) == 0;
    bool is_folder = exists ? S_ISDIR(status.st_mode) : where[strlen(where) - 1] == '/';
    int length = is_folder ? name_in_folder(output->path, where, model ? model : "demo")
                           : snprintf(output->path, PATH_MAX, "%s", where);
    if (length >= PATH_MAX)
        return report_unwritable(where, ENAMETOOLONG);
    if (is_folder && !exists)
        output->new_folder = where;

    /* A device or a pipe, such as /dev/null, needs no extension. */
    sco_picture_type named = sco_picture_type_from_path(output->path);
    if (named != SCO_PICTURE_AUTO)
        output->type = named;
    else if (!exists || S_ISREG(status.st_mode))
        return report(STATUS_USAGE,
                      "-o takes a .png, .jpg, .webp or .exr file, a folder or -, not '%s'", where);
    return check_writable(output->new_folder ? where : output->path) ? STATUS_DONE : STATUS_FILE;
}

exit_status output_write(const output_target *output, const sco_picture *picture, sco_host *host)
{
    if (output->new_folder && mkdir(output->new_folder, 0777) != 0 && errno != EEXIST)
        return report_unwritable(output->new_folder, errno);

    sco_error error;
    const sco_picture_save_desc *desc = SCO_PICTURE_SAVE_DESC(.host = host, .type = output->type);
    if (output->path[0]) {
        bool saved = sco_picture_save(picture, output->path, desc, &error);
        return saved ? STATUS_DONE : report_file_error(&error);
    }

    sco_blob *blob = sco_picture_encode(picture, desc, &error);
    if (!blob)
        return report_file_error(&error);
    fwrite(blob->data, 1, blob->size, stdout);
    exit_status status = flush_standard_output();
    sco_blob_destroy(blob);
    return status;
}
