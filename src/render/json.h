// Writing JSON. The text is also safe inside an HTML script element.
#ifndef HENCE_RENDER_JSON_H
#define HENCE_RENDER_JSON_H

#include "base/buffer.h"

#include <stdbool.h>

// Start one as `Json json = {.output = buffer};`. In each function `key` is NULL inside an array.
typedef struct {
    Buffer *output;
    size_t depth;
    size_t broken_depth; // members down to this depth get a line each
    bool has_member;
} Json;

// `bracket` is '{' or '['; json_close takes its partner.
void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);
// NULL is written as null.
void json_string(Json *json, const char *key, const char *text);
void json_number(Json *json, const char *key, size_t number);
void json_decimal(Json *json, const char *key, double number);
void json_boolean(Json *json, const char *key, bool value);

#endif
