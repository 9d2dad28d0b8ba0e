// The explorer's data. templates/explorer-model.js describes its fields.
#include "render/html.h"

#include "render/json.h"
#include "render/latex.h"
#include "report/inspect.h"
#include "report/locate.h"
#include "syntax/printer.h"

typedef struct {
    const Rendering *rendering;
    const Page *page;
    Json json;
    Arena *scratch;
    Table rule_numbers;             // from 1
    VECTOR(const Box *) first_uses; // of the rules
    const Part **parts;             // by node
    Span *spans;                    // by node
} Writer;

// A formula is one string: for each atom a tab, a letter for its style (capital after a space), and its text.
// A script follows as a piece of its own, and a name begins with the number of its definition.
static const char *encode(Arena *arena, const Phrase *phrase) {
    static const char styles[] = {
        [ATOM_SYMBOL] = 't',  [ATOM_KEYWORD] = 'k',  [ATOM_VARIABLE] = 'v', [ATOM_NUMBER] = 't', [ATOM_LETTER] = 'v',
        [ATOM_MEANING] = 'm', [ATOM_CONSTANT] = 't', [ATOM_RULE] = 't',     [ATOM_TEXT] = 't',   [ATOM_CODE] = 't'};
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < phrase->count; index++) {
        const Atom *atom = &phrase->items[index];
        const bool is_name = atom->name && atom->name->term;
        const int style = is_name ? 'n' : styles[atom->kind];
        buffer_format(&text, "\t%c", index && atom->spaced ? style - 'a' + 'A' : style);
        if (is_name) {
            buffer_format(&text, "%zu", atom->name->index);
            continue;
        }
        buffer_add(&text, atom->text);
        buffer_repeat(&text, "′", atom->primes);
        if (atom->superscript) {
            buffer_format(&text, "\tp%s", atom->superscript);
        }
        if (atom->subscript) {
            buffer_format(&text, "\tb%s", atom->subscript);
        }
    }
    return buffer_text(&text);
}

static Phrase phrase_of(const Writer *writer, const Term *term) {
    return printer_phrase(writer->scratch, term,
                          &(PrintStyle){.names = &writer->page->names, .origin = writer->page->origin});
}

static void write_formula(Writer *writer, const char *key, const Term *term) {
    const Phrase phrase = term ? phrase_of(writer, term) : (Phrase){0};
    json_string(&writer->json, key, encode(writer->scratch, &phrase));
}

static void write_formulas(Writer *writer, const char *key, const TermList *terms) {
    json_open(&writer->json, key, '[');
    for (size_t index = 0; index < terms->count; index++) {
        write_formula(writer, NULL, terms->items[index]);
    }
    json_close(&writer->json, ']');
}

static void write_latex(Writer *writer, const char *key, const Phrase *phrase, void (*write)(Latex *, const Phrase *)) {
    Buffer text = {.arena = writer->scratch};
    write(&(Latex){.output = &text, .page = writer->page}, phrase);
    json_string(&writer->json, key, buffer_text(&text));
}

static void write_inspection(Writer *writer, const Derivation *node, const Semantics *semantics) {
    Json *json = &writer->json;
    Evaluator evaluator = {.store = writer->page->document->store, .semantics = semantics};
    const Inspection inspection = inspect_node(writer->scratch, &evaluator, node);
    json_open(json, "values", '[');
    for (size_t slot = 0; slot < node->shape->rule->variables.count; slot++) {
        if (node->shape->rule->variables.items[slot]) {
            write_formula(writer, NULL, derivation_value(node, slot));
        }
    }
    json_close(json, ']');
    json_open(json, "workings", '[');
    for (size_t index = 0; index < inspection.workings.count; index++) {
        const Working *working = &inspection.workings.items[index];
        const Term *terms[] = {working->call, working->with_values, working->value};
        write_formulas(writer, NULL, &(TermList){.items = terms, .count = COUNT_OF(terms)});
    }
    json_close(json, ']');
    if (inspection.has_more_changes) {
        json_boolean(json, "moreChanges", true);
    }
    if (inspection.has_states) {
        json_open(json, "changes", '[');
        for (size_t index = 0; index < inspection.changes.count; index++) {
            const Change *change = &inspection.changes.items[index];
            const Term *terms[] = {change->key, change->before, change->after};
            write_formulas(writer, NULL, &(TermList){.items = terms, .count = COUNT_OF(terms)});
        }
        json_close(json, ']');
    }
}

static void write_node(Writer *writer, const Box *box) {
    Json *json = &writer->json;
    const Part *part = writer->parts[box->number];
    const Span span = writer->spans[box->number];
    const Phrase judgement = phrase_of(writer, box->judgement);
    json_open(json, NULL, '{');
    if (box->parent) {
        json_number(json, "parent", box->parent->number);
    }
    json_string(json, "judgement", encode(writer->scratch, &judgement));
    Buffer lines = {.arena = writer->scratch};
    latex_lines(&(Latex){.output = &lines, .page = writer->page}, box);
    json_string(json, "latex", buffer_text(&lines));
    if (box->figure->root == box && box->figure->name) {
        Phrase name = {0};
        phrase_add_name(writer->scratch, &name, box->figure->name, false);
        write_latex(writer, "piece", &name, latex_math);
    }
    if (box->children.count && !box->children.items[0]->judgement && box->children.items[0]->kind == BOX_LEAF) {
        json_boolean(json, "cut", true);
    }
    if (span.source) {
        json_open(json, "span", '[');
        json_number(json, NULL, (size_t)(part->program != writer->page->document->programs[0]));
        json_number(json, NULL, span.start);
        json_number(json, NULL, span.end);
        json_close(json, ']');
    }
    if (box->mark) {
        json_string(json, "remark", box->mark->sign ? box->mark->remark : "");
        write_latex(writer, "label", &box->label.phrase, latex_prose);
    }
    if (box->omitted_rounds) {
        json_number(json, "omitted", box->omitted_rounds);
    }
    if (box->rule) {
        size_t *number = table_number(&writer->rule_numbers, box->rule, 0);
        if (!*number) {
            VECTOR_PUSH(writer->rendering->arena, writer->first_uses, box);
            *number = writer->first_uses.count;
        }
        json_number(json, "rule", *number - 1);
        TermList conditions = {0};
        for (size_t index = 0; index < box->rule->conditions.count; index++) {
            VECTOR_PUSH(
                writer->scratch, conditions,
                rule_instantiate_at(writer->page->document->store, box->node, box->rule->conditions.items[index]));
        }
        write_formulas(writer, "conditions", &conditions);
        write_latex(writer, "label", &box->label.phrase, latex_prose);
        write_inspection(writer, box->node, part->semantics);
    }
    json_close(json, '}');
}

static void write_rule(Writer *writer, const Box *use) {
    const Rule *rule = use->rule;
    const Phrase label = label_of_rule(writer->scratch, writer->parts[use->number]->semantics, rule);
    TermList variables = {0};
    for (size_t slot = 0; slot < rule->variables.count; slot++) {
        if (rule->variables.items[slot]) {
            VECTOR_PUSH(writer->scratch, variables, rule->variables.items[slot]);
        }
    }
    json_open(&writer->json, NULL, '{');
    json_string(&writer->json, "name", encode(writer->scratch, &label));
    write_formula(writer, "conclusion", rule->conclusion);
    write_formulas(writer, "premises", &rule->premises);
    write_formulas(writer, "conditions", &rule->conditions);
    write_formulas(writer, "variables", &variables);
    json_close(&writer->json, '}');
}

static void write_definition(Writer *writer, const Definition *definition) {
    Phrase name = {0};
    phrase_add_name(writer->scratch, &name, definition->name, false);
    name.items[0].name = NULL;
    json_open(&writer->json, NULL, '{');
    json_string(&writer->json, "name", encode(writer->scratch, &name));
    json_string(&writer->json, "meaning", encode(writer->scratch, &definition->meaning));
    phrase_add(writer->scratch, &name, ATOM_SYMBOL, "=", true);
    phrase_append(writer->scratch, &name, &definition->meaning, true);
    write_latex(writer, "latex", &name, latex_math);
    json_close(&writer->json, '}');
}

// Nodes come after their parents, and the steps of a sequence in their order.
static void locate_nodes(const Writer *writer) {
    const Page *page = writer->page;
    for (size_t index = 0; index < page->blocks.count; index++) {
        const Block *block = &page->blocks.items[index];
        if (block->figure && block->figure->root->node) {
            writer->parts[block->figure->root->number] = block->part;
        }
    }
    for (size_t number = 0; number < page->nodes.count; number++) {
        const Box *box = page->nodes.items[number];
        const Box *parent = box->parent;
        const Part *part = writer->parts[number] = parent ? writer->parts[parent->number] : writer->parts[number];
        const Program *program = part->program;
        const Span outer = parent ? writer->spans[parent->number] : NO_SPAN;
        if (!program) {
            continue;
        }
        if (!parent && part->run->is_sequence) {
            writer->spans[number] = locate_step(
                program, box->node, number && writer->parts[number - 1] == part ? writer->spans[number - 1] : NO_SPAN);
        } else if (!parent) {
            writer->spans[number] =
                program_find(program, derivation_statement(box->node), program_span(program->source));
        } else {
            const bool is_inside = !part->run->is_sequence && parent->kind != BOX_GAP && outer.source;
            writer->spans[number] = is_inside ? locate_premise(program, parent->node, outer, box->premise) : outer;
        }
    }
}

void html_write_data(const Rendering *rendering, Buffer *output) {
    Arena *arena = rendering->arena;
    const Page *page = rendering->page;
    Writer writer = {.rendering = rendering,
                     .page = page,
                     .json = {.output = output},
                     .scratch = arena_create_scratch(arena),
                     .rule_numbers = {.arena = arena},
                     .parts = ARENA_ARRAY(arena, const Part *, page->nodes.count),
                     .spans = ARENA_ARRAY(arena, Span, page->nodes.count)};
    Json *json = &writer.json;
    locate_nodes(&writer);
    json_open(json, NULL, '{');
    json_open(json, "nodes", '[');
    for (size_t index = 0; index < page->nodes.count; index++) {
        arena_reset(writer.scratch);
        write_node(&writer, page->nodes.items[index]);
    }
    json_close(json, ']');
    json_open(json, "rules", '[');
    for (size_t index = 0; index < writer.first_uses.count; index++) {
        write_rule(&writer, writer.first_uses.items[index]);
    }
    json_close(json, ']');
    json_open(json, "names", '[');
    for (size_t index = 0; index < page->definitions.count; index++) {
        arena_reset(writer.scratch);
        write_definition(&writer, &page->definitions.items[index]);
    }
    json_close(json, ']');
    Buffer macros = {.arena = arena};
    latex_macros(&macros, NULL);
    json_string(json, "macros", buffer_text(&macros));
    const Metrics *metrics = &page->metrics;
    json_string(json, "metrics",
                arena_format(arena, "%g %g %g %g %d", metrics->bar_height, metrics->separation, metrics->label_gap,
                             metrics->line_height, RENDER_MARGIN));
    json_close(json, '}');
}
