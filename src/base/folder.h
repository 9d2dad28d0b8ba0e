// Listing, making and removing folders.
#ifndef HENCE_BASE_FOLDER_H
#define HENCE_BASE_FOLDER_H

#include "base/diagnostic.h"

// The paths of its entries in byte order, without the hidden ones. False after a diagnostic.
bool folder_list(Diagnostics *diagnostics, const char *path, TextList *entries);
// Makes it, and those above it, unless it exists. False after a diagnostic.
bool folder_make(Diagnostics *diagnostics, const char *path);
// A new folder of this user's own, by its whole path. NULL after a diagnostic.
const char *folder_make_temporary(Diagnostics *diagnostics);
// Removes a folder that holds only files.
void folder_remove(Arena *arena, const char *path);

// `path` as seen from the folder of the file `neighbour`.
const char *folder_beside(Arena *arena, const char *neighbour, const char *path);
// Whether `path` lies under `root`. Both have their links resolved, or are NULL.
bool folder_holds(const char *root, const char *path);

#endif
