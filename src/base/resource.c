#include "base/resource.h"

#include "base/text.h"

const Source *resource_find(const char *name) {
    for (const Source *resource = resource_table; resource->name; resource++) {
        if (text_equal(resource->name, name)) {
            return resource;
        }
    }
    return NULL;
}
