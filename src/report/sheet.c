// The rule sheet of a system, from its rule file alone.
#include "report/report.h"

#include "report/prose.h"

static void collect_functions(Arena *arena, const Rule *rule, TermList *calls) {
    term_collect(arena, rule->conclusion, KIND_FUNCTION, calls);
    term_collect(arena, rule->result, KIND_FUNCTION, calls);
    for (size_t index = 0; index < rule->premises.count; index++) {
        term_collect(arena, rule->premises.items[index], KIND_FUNCTION, calls);
    }
    for (size_t index = 0; index < rule->conditions.count; index++) {
        term_collect(arena, rule->conditions.items[index], KIND_FUNCTION, calls);
    }
}

// Adds to `used` the functions that the semantics needs, directly or through others.
static void find_functions(Arena *arena, const Semantics *semantics, Table *used) {
    TermList calls = {0};
    for (size_t index = 0; index < semantics->rules.count; index++) {
        collect_functions(arena, semantics->rules.items[index], &calls);
    }
    for (size_t index = 0; index < semantics->starts.count && semantics->step; index++) {
        term_collect(arena, semantics->starts.items[index].equation->result, KIND_FUNCTION, &calls);
    }
    for (size_t next = 0; next < calls.count; next++) {
        const RuleList *equations = &semantics->indexes[calls.items[next]->constructor->index]->all;
        const bool is_new = table_add(used, calls.items[next]->constructor, 0);
        for (size_t index = 0; is_new && index < equations->count; index++) {
            collect_functions(arena, equations->items[index], &calls);
        }
    }
}

static void add_start(Document *document, const Semantics *semantics) {
    if (semantics->starts.count == 0 || !semantics->step) {
        return;
    }
    Arena *arena = document->store->arena;
    const Start *start = &semantics->starts.items[0];
    Phrase *paragraph = prose_part(document, PART_PARAGRAPH, "A run starts in %t", start->equation->result);
    for (size_t index = 0; index < start->endings.count; index++) {
        const Ending *ending = &start->endings.items[index];
        prose_add(arena, paragraph, ending->is_error ? "%s as an error in %t" : "%s in %t", index ? "or" : "and ends",
                  ending->equation->conclusion->children[2]);
    }
    prose_add(arena, paragraph, ".");
}

static void add_functions(Document *document, const System *system, const Table *used) {
    if (used->count) {
        prose_part(document, PART_HEADING, "Functions");
    }
    const ConstructorList *constructors = &system->signature->constructors;
    for (size_t function = 0; function < constructors->count; function++) {
        Part part = {.kind = PART_EQUATIONS};
        for (size_t index = 0; index < system->equations.count && table_get(used, constructors->items[function], 0);
             index++) {
            const Rule *equation = system->equations.items[index];
            bool is_shown = equation->conclusion->constructor == constructors->items[function];
            // An inherited equation that a later file has replaced can never apply.
            for (size_t earlier = 0; is_shown && earlier < part.equations.count; earlier++) {
                is_shown = part.equations.items[earlier].left != equation->conclusion ||
                           part.equations.items[earlier].conditions->conditions.count;
            }
            if (is_shown) {
                VECTOR_PUSH(system->store->arena, part.equations,
                            (Equation){equation->conclusion, equation->result, equation});
            }
        }
        if (part.equations.count) {
            prose_push(document, part);
        }
    }
}

static void add_chosen(Document *document, const Semantics *semantics, const RuleList *chosen) {
    for (size_t place = 0; place < chosen->count; place++) {
        for (size_t index = 0; index < semantics->rules.count; index++) {
            if (semantics->rules.items[index] == chosen->items[place]) {
                prose_push(document, (Part){.kind = PART_RULE, .semantics = semantics, .rule = chosen->items[place]});
            }
        }
    }
}

Document report_rule_sheet(const Subject *subject) {
    const System *system = subject->system;
    Arena *arena = system->store->arena;
    Document document = report_begin(subject, arena_format(arena, "The rules of %s", system->name));
    document.subtitle = system->title;
    prose_add(arena, &document.summary, "%s.", document.title);
    for (size_t section = 0; section < system->semantics.count && subject->only.count; section++) {
        add_chosen(&document, system->semantics.items[section], &subject->only);
    }
    Table functions = {.arena = arena};
    for (size_t section = 0; section < system->semantics.count; section++) {
        const Semantics *semantics = system->semantics.items[section];
        if (subject->only.count || (subject->semantics && subject->semantics != semantics)) {
            continue;
        }
        prose_part(&document, PART_HEADING, "%s (%s)", report_semantics_title(semantics), semantics->name);
        add_start(&document, semantics);
        for (size_t index = 0; index < semantics->rules.count; index++) {
            prose_push(&document,
                       (Part){.kind = PART_RULE, .semantics = semantics, .rule = semantics->rules.items[index]});
        }
        for (size_t index = 0; index < semantics->refusals.count; index++) {
            const Refusal *refusal = &semantics->refusals.items[index];
            if (!semantics_has_rule_for(semantics, refusal->form->constructor)) {
                prose_part(&document, PART_PARAGRAPH, "There is no rule for %t, because %s.", refusal->form,
                           refusal->reason);
            }
        }
        find_functions(arena, semantics, &functions);
    }
    add_functions(&document, system, &functions);
    return document;
}
