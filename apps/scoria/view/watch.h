/* Notices when files change, at no cost while they do not. It watches their folders, so a file may
 * be missing, or be replaced by renaming another. A change is told once the writing has stopped.
 *
 * Any thread may call these. All accept a NULL watch, which notices nothing. */
#pragma once

#include <stdbool.h>

typedef struct file_watch file_watch;

/* `wake` is called on a thread of the watch's own when there is something to take. NULL, with
 * errno set, on failure. */
file_watch *watch_create(void (*wake)(void *user), void *user);
void watch_destroy(file_watch *watch);

/* `group` is one bit. False if the file's folder cannot be watched. */
bool watch_add(file_watch *watch, const char *path, unsigned group);
void watch_forget(file_watch *watch, unsigned group);
/* The groups that changed since the last call. */
unsigned watch_take(file_watch *watch);
