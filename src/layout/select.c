// What is shown of each derivation: its nodes as boxes, less those that the options leave out.
#include "layout/layouter.h"

#include <stdlib.h>

typedef struct {
    Box *box;
    size_t next; // the premise to visit
    size_t depth;
    size_t round;                 // how many rounds of its loop lie below it
    const Derivation *last_round; // of a gap
} Visit;

static void show_arguments(Layouter *layouter, const Term *judgement, bool outputs) {
    for (size_t hole = 0; hole < judgement->count; hole++) {
        if (judgement->children[hole] && constructor_is_output(judgement->constructor, hole) == outputs) {
            VECTOR_PUSH(layouter->arena, layouter->shown, judgement->children[hole]);
        }
    }
}

static Box *add_box(Layouter *layouter, Box *parent, BoxKind kind, const Term *judgement) {
    Box *box = ARENA_NEW(layouter->arena, Box);
    *box = (Box){.kind = kind, .judgement = judgement, .parent = parent};
    if (parent) {
        box->premise = parent->children.count;
        VECTOR_PUSH(layouter->arena, parent->children, box);
    }
    return box;
}

// The last premise, if it is the same loop again. A counting loop is the same if its body is.
static const Derivation *next_round(const Derivation *node) {
    const Derivation *last = node->premise_count > 1 ? derivation_premise(node, node->premise_count - 1U) : NULL;
    const Term *loop = last ? derivation_statement(node) : NULL;
    const Term *again = loop ? derivation_statement(last) : NULL;
    if (!again || again->constructor != loop->constructor || loop->count == 0 || term_is(loop, FORM_SEQUENCE)) {
        return NULL;
    }
    return again->children[loop->count - 1] == loop->children[loop->count - 1] ? last : NULL;
}

static void add_conditions(Layouter *layouter, Box *box) {
    for (size_t index = 0;
         index < box->rule->conditions.count && !layouter->options->hides_conditions && !layouter->omits_conditions;
         index++) {
        const Term *condition = rule_instantiate_at(layouter->store, box->node, box->rule->conditions.items[index]);
        VECTOR_PUSH(layouter->arena, box->conditions, condition);
    }
}

static Visit enter(Layouter *layouter, const Visit *below, const Derivation *node, size_t round) {
    Visit visit = {.depth = below ? below->depth + 1 : 1, .round = round};
    Box *box = visit.box = add_box(layouter, below ? below->box : NULL, node->shape->rule ? BOX_INFERENCE : BOX_LEAF,
                                   derivation_judgement(layouter->store, node));
    box->node = node;
    box->mark = table_get(&layouter->page->document->marks, node, 0);
    box->kind = box->mark && (box->mark->has_bar || box->mark->sign) ? BOX_INFERENCE : box->kind;
    box->number = layouter->page->nodes.count;
    VECTOR_PUSH(layouter->arena, layouter->page->nodes, box);
    show_arguments(layouter, box->judgement, false);
    if (round && round == layouter->options->rounds) {
        for (const Derivation *later = next_round(node); later && next_round(later); later = next_round(later)) {
            visit.last_round = later;
            box->omitted_rounds++;
        }
    }
    if (visit.last_round) {
        box->kind = BOX_GAP;
    } else if (node->shape->rule) {
        box->rule = node->shape->rule;
        add_conditions(layouter, box);
    }
    if (visit.depth == layouter->options->depth && node->premise_count) {
        add_box(layouter, box, BOX_LEAF, NULL);
        visit.next = SIZE_MAX;
    }
    return visit;
}

static bool has_room(Layouter *layouter, size_t count) {
    const Limits *limits = layouter->store->limits;
    if (count > limits->of[LIMIT_NODES]) {
        diagnostic_add(
            layouter->diagnostics, SEVERITY_LIMIT, NO_SPAN,
            "this derivation is past %s; --to summary gives its result, and --rounds or --depth draws a part of it",
            limit_describe(layouter->arena, limits, LIMIT_NODES));
    }
    return count <= limits->of[LIMIT_NODES];
}

static Box *select_tree(Layouter *layouter, const Derivation *root) {
    VECTOR(Visit) path = {0};
    Visit visit = enter(layouter, NULL, root, 0);
    Box *tree = visit.box;
    VECTOR_PUSH(layouter->arena, path, visit);
    while (path.count && has_room(layouter, layouter->page->nodes.count)) {
        Visit *top = &VECTOR_LAST(path);
        const Derivation *node = top->box->node;
        if (top->next >= (top->last_round ? 1U : node->premise_count)) {
            show_arguments(layouter, top->box->judgement, true);
            for (size_t index = 0; index < top->box->conditions.count; index++) {
                VECTOR_PUSH(layouter->arena, layouter->shown, top->box->conditions.items[index]);
            }
            path.count--;
            continue;
        }
        limit_report(layouter->store->limits, LIMIT_NODES, layouter->page->nodes.count);
        const Derivation *premise = top->last_round ? top->last_round : derivation_premise(node, top->next);
        const bool goes_round = top->last_round || (++top->next == node->premise_count && next_round(node));
        top->next += top->last_round != NULL;
        visit = enter(layouter, top, premise, goes_round ? top->round + 1 : 0);
        VECTOR_PUSH(layouter->arena, path, visit);
    }
    return path.count ? NULL : tree;
}

static Box *select_rule(Layouter *layouter, const Rule *rule) {
    Box *box = add_box(layouter, NULL, BOX_INFERENCE, rule->conclusion);
    box->rule = rule;
    box->conditions = rule->conditions;
    for (size_t index = 0; index < rule->premises.count; index++) {
        add_box(layouter, box, BOX_LEAF, rule->premises.items[index]);
    }
    return box;
}

// What remains to be run after so many steps: the configuration's statement, or its first part.
static const Term *control_after(const Run *run, size_t steps) {
    const Term *configuration = steps ? derivation_value(run->roots.items[steps - 1], 1) : run->first;
    const Term *statement = derivation_statement_in(configuration);
    return statement                                                       ? statement
           : term_kind(configuration) == KIND_FORM && configuration->count ? configuration->children[0]
                                                                           : configuration;
}

// For each step, where the run next has the same control, or 0. A loop's rounds are the links of such a chain.
static const size_t *find_returns(Layouter *layouter, const Run *run) {
    size_t *returns = ARENA_ARRAY(layouter->arena, size_t, run->roots.count + 1);
    Table later = {.arena = layouter->arena};
    for (size_t steps = run->roots.count + 1; layouter->options->rounds && steps-- > 0;) {
        size_t *next = table_number(&later, control_after(run, steps), 0);
        returns[steps] = *next;
        *next = steps;
    }
    return returns;
}

// Notes the middle rounds of the loop that begins at `start`: `skips[from]` becomes `to`.
static void plan_gap(const Layouter *layouter, const size_t *returns, size_t start, size_t *skips) {
    size_t from = start;
    for (size_t round = 0; round < layouter->options->rounds && returns[from]; round++) {
        from = returns[from];
    }
    size_t to = from;
    while (returns[to] && returns[returns[to]]) {
        to = returns[to];
    }
    skips[from] = to > from ? to : 0;
}

static bool select_sequence(Layouter *layouter, Selection *selection) {
    const Run *run = selection->part->run;
    const size_t *returns = find_returns(layouter, run);
    size_t *skips = ARENA_ARRAY(layouter->arena, size_t, run->roots.count + 1);
    size_t loop_end = 0;
    VECTOR_PUSH(layouter->arena, selection->moves, (Move){.configuration = run->first});
    VECTOR_PUSH(layouter->arena, layouter->shown, run->first);
    for (size_t done = 0; done < run->roots.count;) {
        if (done >= loop_end && returns[done]) {
            plan_gap(layouter, returns, done, skips);
            for (loop_end = done; returns[loop_end];) {
                loop_end = returns[loop_end];
            }
        }
        Move move = {.count = skips[done] ? skips[done] - done : 1, .order = selection->moves.count};
        move.number = done += move.count;
        move.configuration = derivation_value(run->roots.items[done - 1], 1);
        move.step = move.count == 1 ? run->roots.items[done - 1] : NULL;
        const bool has_tree = move.step && move.step->shape->rule && layouter->options->shows_step_trees;
        move.tree = has_tree ? select_tree(layouter, move.step) : NULL;
        if ((has_tree && !move.tree) || !has_room(layouter, selection->moves.count)) {
            return false;
        }
        VECTOR_PUSH(layouter->arena, selection->moves, move);
        VECTOR_PUSH(layouter->arena, layouter->shown, move.configuration);
    }
    // A step that fails at once has no tree worth drawing.
    const Derivation *attempt = run->outcome == OUTCOME_STUCK ? run->failure.partial : NULL;
    return !attempt || attempt->size == 1 || (selection->tree = select_tree(layouter, attempt));
}

bool select_parts(Layouter *layouter, const Derivation *chosen) {
    const Document *document = layouter->page->document;
    for (size_t index = 0; index < document->parts.count; index++) {
        const Part *part = &document->parts.items[index];
        Selection selection = {.part = part};
        layouter->omits_conditions = part->omits_conditions;
        if (part->run) {
            VECTOR_PUSH(layouter->arena, layouter->programs, part->run->first);
        }
        if (part->kind == PART_RULE) {
            selection.tree = select_rule(layouter, part->rule);
        } else if (part->kind == PART_RUN && part->run->is_sequence && !chosen) {
            if (!select_sequence(layouter, &selection)) {
                return false;
            }
        } else if (part->kind == PART_RUN) {
            if (!(selection.tree = select_tree(layouter, chosen ? chosen : part->run->roots.items[0]))) {
                return false;
            }
            chosen = NULL;
        }
        for (size_t equation = 0; equation < part->equations.count && !part->equations.items[equation].conditions;
             equation++) {
            VECTOR_PUSH(layouter->arena, layouter->shown, part->equations.items[equation].left);
            VECTOR_PUSH(layouter->arena, layouter->shown, part->equations.items[equation].right);
        }
        VECTOR_PUSH(layouter->arena, layouter->selections, selection);
    }
    return true;
}

const Derivation *select_by_path(Layouter *layouter, const char *path) {
    const Document *document = layouter->page->document;
    const Run *run = NULL;
    for (size_t index = 0; index < document->parts.count && !run; index++) {
        run = document->parts.items[index].run;
    }
    const Derivation *node = run && !run->is_sequence ? run->roots.items[0] : NULL;
    for (const char *rest = path; run && *rest >= '1' && *rest <= '9';) {
        char *end = NULL;
        const unsigned long number = strtoul(rest, &end, 10);
        const size_t count = node ? node->premise_count : run->roots.count;
        if (number > count) {
            diagnostic_fail(layouter->diagnostics, NO_SPAN, "--subtree %s: there is no %s %lu, only %zu", path,
                            node ? "premise" : "step", number, count);
            return NULL;
        }
        node = node ? derivation_premise(node, number - 1) : run->roots.items[number - 1];
        if (!*end) {
            return node;
        }
        rest = *end == '.' ? end + 1 : "";
    }
    diagnostic_fail(
        layouter->diagnostics, NO_SPAN,
        "--subtree %s: expected the name of a piece, such as T2, or a path of premises from the root, such as 2.1",
        path);
    return NULL;
}
