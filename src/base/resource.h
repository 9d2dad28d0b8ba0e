// Files of the project that are built into the program: rule systems, templates and styles.
#ifndef HENCE_BASE_RESOURCE_H
#define HENCE_BASE_RESOURCE_H

#include "base/source.h"

// Generated at build time and ended by a zeroed entry. Names are those of the files, without folders.
extern const Source resource_table[];

// NULL if there is none of that name.
const Source *resource_find(const char *name);

#endif
