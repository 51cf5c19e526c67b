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

exit_status save_trace(sco_host *host, const char *path, exit_status status)
{
    sco_error error;
    if (!path || sco_trace_write(host, path, &error))
        return status;
    return report(status == STATUS_DONE ? STATUS_FILE : status, "%s", error.message);
}

bool names_folder(const char *where)
{
    struct stat status;
    if (strcmp(where, "-") == 0)
        return false;
    return stat(where, &status) == 0 ? S_ISDIR(status.st_mode) : where[strlen(where) - 1] == '/';
}

size_t find_stem(const char *path, const char **stem)
{
    const char *slash = strrchr(path, '/');
    *stem = slash ? slash + 1 : path;
    const char *dot = strrchr(*stem, '.');
    return dot && dot > *stem ? (size_t)(dot - *stem) : strlen(*stem);
}

int name_in_folder(char path[PATH_MAX], const char *folder, const char *model, size_t number,
                   sco_picture_type type)
{
    static const char *const extensions[] = {
        [SCO_PICTURE_AUTO] = "png",  [SCO_PICTURE_PNG] = "png", [SCO_PICTURE_JPEG] = "jpg",
        [SCO_PICTURE_WEBP] = "webp", [SCO_PICTURE_EXR] = "exr",
    };
    char suffix[24] = "";
    if (number)
        snprintf(suffix, sizeof suffix, "-%zu", number);
    const char *stem;
    size_t length = find_stem(model, &stem);
    const char *joint = folder[strlen(folder) - 1] == '/' ? "" : "/";
    return snprintf(path, PATH_MAX, "%s%s%.*s%s.%s", folder, joint, (int)length, stem, suffix,
                    extensions[type]);
}

exit_status output_plan(output_target *output, const char *where, const char *model,
                        sco_picture_type in_folder)
{
    *output = (output_target){.type = SCO_PICTURE_PNG};
    if (strcmp(where, "-") == 0) {
        if (isatty(STDOUT_FILENO))
            return report(STATUS_USAGE, "-o - would write a PNG to the terminal; redirect it");
        return STATUS_DONE;
    }

    struct stat status;
    bool exists = stat(where, &status) == 0;
    bool is_folder = names_folder(where);
    int length = is_folder
                     ? name_in_folder(output->path, where, model ? model : "demo", 0, in_folder)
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
    /* The size was held against the user's limit before anything was drawn. */
    const sco_picture_save_desc *desc =
        SCO_PICTURE_SAVE_DESC(.host = host, .type = output->type,
                              .limits = {.output_pixels = UINT64_MAX});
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
