#include "render/template.h"

#include "base/resource.h"
#include "base/text.h"

void template_fill(Buffer *output, const char *resource, const TemplateField *fields) {
    for (const char *text = resource_find(resource)->text; *text;) {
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
