// The parts of the HTML renderer.
#ifndef HENCE_RENDER_HTML_H
#define HENCE_RENDER_HTML_H

#include "render/svg.h"

// What the explorer's script knows about each node and name, as JSON.
void html_write_data(const Rendering *rendering, Buffer *output);

void html_write_prose(Xml *xml, const Phrase *prose);

#endif
