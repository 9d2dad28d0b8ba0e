#include "render/json.h"

#include <string.h>

static void write_quoted(Buffer *output, const char *text) {
    buffer_add(output, "\"");
    while (*text) {
        size_t length = 0;
        while ((unsigned char)text[length] >= ' ' && text[length] != '"' && text[length] != '\\' &&
               !(text[length] == '<' && text[length + 1] != ' ')) {
            length++;
        }
        buffer_add_bytes(output, text, length);
        text += length;
        if (*text) {
            const char *plain = strchr("\"\\\n\t", *text);
            buffer_format(output, plain ? "\\%c" : "\\u%04x", *text == '\n' ? 'n' : *text == '\t' ? 't' : *text);
            text++;
        }
    }
    buffer_add(output, "\"");
}

static void break_line(const Json *json, size_t depth) {
    buffer_add(json->output, "\n");
    buffer_repeat(json->output, "  ", depth);
}

static void start_member(Json *json, const char *key) {
    const bool is_broken = json->depth > 0 && json->depth <= json->broken_depth;
    buffer_add(json->output, !json->has_member ? "" : is_broken || !json->broken_depth ? "," : ", ");
    if (is_broken) {
        break_line(json, json->depth);
    }
    if (key) {
        write_quoted(json->output, key);
        buffer_add(json->output, json->broken_depth ? ": " : ":");
    }
    json->has_member = true;
}

void json_open(Json *json, const char *key, char bracket) {
    start_member(json, key);
    buffer_add_bytes(json->output, &bracket, 1);
    json->depth++;
    json->has_member = false;
}

void json_close(Json *json, char bracket) {
    if (json->depth-- <= json->broken_depth && json->has_member) {
        break_line(json, json->depth);
    }
    buffer_add_bytes(json->output, &bracket, 1);
    buffer_add(json->output, json->depth ? "" : "\n");
    json->has_member = true;
}

void json_string(Json *json, const char *key, const char *text) {
    start_member(json, key);
    if (text) {
        write_quoted(json->output, text);
    } else {
        buffer_add(json->output, "null");
    }
}

void json_number(Json *json, const char *key, size_t number) {
    start_member(json, key);
    buffer_format(json->output, "%zu", number);
}

void json_decimal(Json *json, const char *key, double number) {
    start_member(json, key);
    buffer_format(json->output, "%.6g", number);
}

void json_boolean(Json *json, const char *key, bool value) {
    start_member(json, key);
    buffer_add(json->output, value ? "true" : "false");
}
