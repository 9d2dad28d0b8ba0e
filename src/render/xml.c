#include "render/xml.h"

// Writing to a buffer fails only for lack of memory.
static void check(const Xml *xml, int status) {
    if (status < 0) {
        arena_exhausted(xml->arena);
    }
}

static int append(void *output, const char *bytes, int length) {
    buffer_add_bytes(output, bytes, (size_t)length);
    return length;
}

Xml xml_begin(Buffer *output) {
    xmlOutputBufferPtr sink = xmlOutputBufferCreateIO(append, NULL, output, NULL);
    const Xml xml = {output->arena, sink ? xmlNewTextWriter(sink) : NULL, output, {.arena = output->arena}};
    check(&xml, xml.writer ? 0 : -1);
    return xml;
}

void xml_finish(Xml *xml) {
    check(xml, xmlTextWriterFlush(xml->writer));
    xmlFreeTextWriter(xml->writer);
}

void xml_open(Xml *xml, const char *element) {
    check(xml, xmlTextWriterStartElement(xml->writer, (const xmlChar *)element));
}

void xml_open_as(Xml *xml, const char *element, const char *class_name) {
    xml_open(xml, element);
    xml_attribute(xml, "class", class_name);
}

void xml_attribute(Xml *xml, const char *name, const char *value) {
    check(xml, xmlTextWriterWriteAttribute(xml->writer, (const xmlChar *)name, (const xmlChar *)value));
}

void xml_number(Xml *xml, const char *name, double value) {
    xml->scratch.length = 0;
    buffer_add_decimal(&xml->scratch, value);
    xml_attribute(xml, name, buffer_text(&xml->scratch));
}

void xml_text(Xml *xml, const char *text) {
    check(xml, xmlTextWriterWriteString(xml->writer, (const xmlChar *)text));
}

void xml_raw(Xml *xml, const char *markup) {
    check(xml, xmlTextWriterWriteRaw(xml->writer, (const xmlChar *)markup));
}

void xml_absorb(Xml *xml, Buffer *markup) {
    xml_raw(xml, ""); // ends an open tag
    check(xml, xmlTextWriterFlush(xml->writer));
    buffer_absorb(xml->output, markup);
}

void xml_close_short(Xml *xml) {
    check(xml, xmlTextWriterEndElement(xml->writer));
}

void xml_close(Xml *xml) {
    check(xml, xmlTextWriterFullEndElement(xml->writer));
}

void xml_element(Xml *xml, const char *element, const char *text) {
    xml_open(xml, element);
    xml_text(xml, text);
    xml_close(xml);
}
