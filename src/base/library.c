#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

const char *library_load(const char *file, const LibraryFunction *functions, size_t count) {
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    for (size_t index = 0; library && index < count; index++) {
        void *function = dlsym(library, functions[index].name);
        if (!function) {
            return dlerror();
        }
        memcpy(functions[index].place, (const void *)&function, sizeof function);
    }
    return library ? NULL : dlerror();
}
