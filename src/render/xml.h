// A thin layer over libxml2's writer, which escapes all text and attributes. It serves SVG and HTML.
#ifndef HENCE_RENDER_XML_H
#define HENCE_RENDER_XML_H

#include "base/buffer.h"

#include <libxml/xmlwriter.h>

typedef struct {
    Arena *arena;
    xmlTextWriterPtr writer;
    Buffer *output;
    Buffer scratch;
} Xml;

Xml xml_begin(Buffer *output);
void xml_finish(Xml *xml);

void xml_open(Xml *xml, const char *element);
// Opens an element with a class.
void xml_open_as(Xml *xml, const char *element, const char *class_name);
void xml_attribute(Xml *xml, const char *name, const char *value);
void xml_number(Xml *xml, const char *name, double value);
void xml_text(Xml *xml, const char *text);
// Only for hence's own markup, styles and scripts.
void xml_raw(Xml *xml, const char *markup);
// The same for markup that may be too long to copy. It is used up.
void xml_absorb(Xml *xml, Buffer *markup);
// As <a/> if it is empty, which HTML allows only inside SVG and for void elements.
void xml_close_short(Xml *xml);
void xml_close(Xml *xml);
// An element with text in it.
void xml_element(Xml *xml, const char *element, const char *text);

#endif
