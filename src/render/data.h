// Results for scripts: JSON, summaries, and graphs in DOT.
#ifndef HENCE_RENDER_DATA_H
#define HENCE_RENDER_DATA_H

#include "render/json.h"
#include "report/meaning.h"

// `limit` is what cut short the search for further runs, or LIMIT_COUNT. False after a diagnostic.
bool data_json_runs(Buffer *output, Diagnostics *diagnostics, const Subject *subject, const RunList *runs,
                    LimitKind limit);
void data_json_exploration(Buffer *output, const Subject *subject, const Exploration *exploration);
void data_json_comparison(Buffer *output, const Subject *subject, const Comparison *comparison);
void data_json_rules(Buffer *output, const Subject *subject);
void data_json_marking(Buffer *output, const Marking *marking, int hints);
void data_json_systems(Buffer *output, const SystemList *systems);

// A range of states is told by the subject having no state.
void data_json_denotations(Buffer *output, const Subject *subject, const Document *document,
                           const Denotations *denotations);
void data_json_transitions(Buffer *output, const Subject *subject, const Document *document,
                           const TransitionSystem *system);
void data_json_proof(Buffer *output, const Subject *subject, const Document *document, const Proof *proof);

// `final_state` may be NULL.
void data_summary(Buffer *output, const char *outcome, const Term *final_state, size_t nodes);
void data_summary_runs(Buffer *output, const RunList *runs);
void data_summary_exploration(Buffer *output, const Exploration *exploration);
void data_summary_comparison(Buffer *output, const Comparison *comparison);
void data_summary_rules(Buffer *output, const Subject *subject);
void data_summary_systems(Buffer *output, const SystemList *systems);

// As a compiler would report it. `name` is the file's. A summary leaves out the remarks.
void data_text_marking(Buffer *output, const char *name, const Marking *marking, int hints, bool is_summary);

// False, with a diagnostic, if the graph is too large to be of use.
bool data_dot(Buffer *output, Diagnostics *diagnostics, const Exploration *exploration);

void data_dot_transitions(Buffer *output, const TransitionSystem *system);

// Shared by the writers. `subject` may be NULL.
Json data_json_begin(Buffer *output, const Subject *subject);
void data_json_state(Json *json, const char *key, const Term *state);
void data_json_tree(Json *json, TermStore *store, const Run *run);
void data_dot_label(Buffer *output, const char *text);

#endif
