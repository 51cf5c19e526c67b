/* Confining paths to a folder. Only the importers do, so it is for POSIX alone.
 *
 * Nothing outside the folder is ever looked at, so no result depends on what exists there. Links
 * and ".." are followed as long as they end inside, and stay safe while others change the tree. */
#pragma once

#include <dirent.h>
#include <limits.h>

#include <scoria/base.h>

typedef struct sco_folder {
    int fd;
    char path[PATH_MAX]; /* absolute, with no links and no slash at the end */
} sco_folder;

bool sco_folder_init(sco_folder *folder, const char *path, sco_error *error);
void sco_folder_finish(sco_folder *folder);

/* Makes a path that the caller trusts absolute, following links only until it enters the folder.
 * Returns 0 if it does, SCO_OUTSIDE if it does not, or an errno value. */
int sco_folder_locate(const sco_folder *folder, const char *path, char located[PATH_MAX]);

/* In place of an errno value. */
enum {
    SCO_OUTSIDE = -1
};

/* A name that was no symbolic link when it was looked at, and the open folder that has it. */
typedef struct sco_folder_entry {
    int parent; /* the caller closes it */
    char name[NAME_MAX + 1];
} sco_folder_entry;

/* Follows an absolute path. Returns 0, SCO_OUTSIDE or an errno value. */
int sco_folder_find(const sco_folder *folder, const char *path, sco_folder_entry *entry);

/* For these two, a NULL `folder` confines nothing. */

/* Returns 0 if the path exists, SCO_OUTSIDE, or an errno value. */
int sco_folder_probe(const sco_folder *folder, const char *path);
/* Like opendir. */
DIR *sco_folder_list(const sco_folder *folder, const char *path);
