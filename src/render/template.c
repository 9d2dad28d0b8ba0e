#include "render/template.h"

#include "base/resource.h"
#include "base/text.h"

void template_fill(Buffer *output, const char *resource, const TemplateField *fields) {
    template_fill_text(output, resource_find(resource)->text, fields);
}

void template_fill_around(Buffer *output, const char *resource, const TemplateField *fields, Buffer *body) {
    static const char marker[] = "@body@";
    const char *text = resource_find(resource)->text;
    const char *place = strstr(text, marker);
    template_fill_text(output, arena_copy_text(output->arena, text, (size_t)(place - text)), fields);
    buffer_absorb(output, body);
    template_fill_text(output, place + strlen(marker), fields);
}

void template_fill_text(Buffer *output, const char *text, const TemplateField *fields) {
    while (*text) {
        const TemplateField *field = fields;
        while (field->name &&
               !(*text == '@' && text_starts_with(text + 1, field->name) && text[1 + strlen(field->name)] == '@')) {
            field++;
        }
        if (field->name) {
            buffer_add(output, field->value);
            text += strlen(field->name) + 2;
        } else {
            buffer_add_bytes(output, text++, 1);
        }
    }
}
