// Results for scripts: JSON, summaries, and graphs in DOT.
#ifndef HENCE_RENDER_DATA_H
#define HENCE_RENDER_DATA_H

#include "report/report.h"

// `limit` is what cut short the search for further runs, or LIMIT_COUNT. False after a diagnostic.
bool data_json_runs(Buffer *output, Diagnostics *diagnostics, const Subject *subject, const RunList *runs,
                    LimitKind limit);
void data_json_exploration(Buffer *output, const Subject *subject, const Exploration *exploration);
void data_json_comparison(Buffer *output, const Subject *subject, const Comparison *comparison);
void data_json_rules(Buffer *output, const Subject *subject);
void data_json_marking(Buffer *output, const Marking *marking, int hints);
void data_json_systems(Buffer *output, const SystemList *systems);

void data_summary_runs(Buffer *output, const RunList *runs);
void data_summary_exploration(Buffer *output, const Exploration *exploration);
void data_summary_comparison(Buffer *output, const Comparison *comparison);
void data_summary_rules(Buffer *output, const Subject *subject);
void data_summary_systems(Buffer *output, const SystemList *systems);

// As a compiler would report it. `name` is the file's. A summary leaves out the remarks.
void data_text_marking(Buffer *output, const char *name, const Marking *marking, int hints, bool is_summary);

// False, with a diagnostic, if the graph is too large to be of use.
bool data_dot(Buffer *output, Diagnostics *diagnostics, const Exploration *exploration);

#endif
