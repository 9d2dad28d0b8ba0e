// Filling in the built-in document shells.
#ifndef HENCE_RENDER_TEMPLATE_H
#define HENCE_RENDER_TEMPLATE_H

#include "base/buffer.h"

// The value is already escaped for the template's language.
typedef struct {
    const char *name, *value;
} TemplateField;

// Writes the resource of that name with each `@name@` replaced. The fields end in a zeroed one.
void template_fill(Buffer *output, const char *resource, const TemplateField *fields);
// The same for a template with one `@body@`, which may be too long to copy. The body is used up.
void template_fill_around(Buffer *output, const char *resource, const TemplateField *fields, Buffer *body);

void template_fill_text(Buffer *output, const char *text, const TemplateField *fields);

#endif
