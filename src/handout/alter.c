// Altering a run: other values in it, and one plausible slip.
#include "handout/exercise.h"

#include "term/map.h"
#include "term/number.h"

enum { MOST_TRIES = 200, MOST_STEPS = 20000 };

static bool is_state(const Term *term) {
    return term && term_kind(term) == KIND_MAP && sort_is(term_sort(term), CORE_STATE);
}

// States stand alone or in configurations, but never in statements.
static bool may_hold_state(const Term *term) {
    return term && term_kind(term) == KIND_FORM && term->constructor->index >= CORE_FORM_COUNT &&
           !sort_is(term_sort(term), CORE_STM);
}

static const Term *map_states(TermStore *store, const Term *term, ValueMap *map, const void *context) {
    if (!may_hold_state(term)) {
        return is_state(term) ? map(context, term) : term;
    }
    const Term *children[SIGNATURE_MAX_HOLES];
    for (size_t index = 0; index < term->count; index++) {
        children[index] = map_states(store, term->children[index], map, context);
    }
    return term_make(store, term->constructor, children, term->count);
}

Run *exercise_copy_run(Document *document, const Run *run, ValueMap *map, const void *context, const char *label) {
    TermStore *store = document->store;
    Run *copy = ARENA_NEW(store->arena, Run);
    Mark *mark = ARENA_NEW(store->arena, Mark);
    *mark = (Mark){.label = label, .remark = "", .has_bar = true};
    *copy = (Run){.is_sequence = run->is_sequence,
                  .first = map_states(store, run->first, map, context),
                  .node_count = run->node_count};
    for (size_t root = 0; root < run->roots.count; root++) {
        DerivationWalk walk = derivation_walk(store->arena, run->roots.items[root]);
        for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
            const Derivation *node = visit->node;
            const Term *values[RULE_MAX_VALUES];
            for (size_t index = 0; walk.leaving && index < node->shape->value_count; index++) {
                values[index] = map_states(store, derivation_value(node, index), map, context);
            }
            if (walk.leaving) { // the copies of its premises wait at the end of the roots
                copy->roots.count -= node->premise_count;
                const Derivation *made = derivation_make(
                    store->arena, label ? NULL : node->shape->rule, node->shape->judgement, values,
                    node->shape->value_count, node->premise_count ? copy->roots.items + copy->roots.count : NULL,
                    node->premise_count);
                VECTOR_PUSH(store->arena, copy->roots, made);
                *table_place(&document->marks, made, 0) = label ? mark : NULL;
            }
        }
    }
    return copy;
}

static void collect_states(Table *seen, const Term *term, TermList *states) {
    for (size_t index = 0; may_hold_state(term) && index < term->count; index++) {
        collect_states(seen, term->children[index], states);
    }
    if (is_state(term) && table_add(seen, term, 0)) {
        VECTOR_PUSH(seen->arena, *states, term);
    }
}

TermList exercise_states_of(TermStore *store, const Run *run) {
    TermList states = {0};
    Table seen = {.arena = store->arena};
    for (size_t root = 0; root < run->roots.count; root++) {
        DerivationWalk walk = derivation_walk(store->arena, run->roots.items[root]);
        for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
            for (size_t hole = 0; hole < visit->node->shape->judgement->arity; hole++) {
                if (constructor_is_output(visit->node->shape->judgement, hole) == walk.leaving) {
                    collect_states(&seen, derivation_value(visit->node, hole), &states);
                }
            }
        }
    }
    return states;
}

static const Term *look_up(const void *replacements, const Term *state) {
    const Term *replacement = table_get(replacements, state, 0);
    return replacement ? replacement : state;
}

static bool holds(Search *search, const Derivation *node) {
    Query query = {.form = node->shape->judgement, .most_answers = 1, .most_steps = MOST_STEPS};
    for (size_t hole = 0; hole < node->shape->judgement->arity; hole++) {
        query.arguments[hole] = derivation_value(node, hole);
    }
    return search_run(search, &query).answers.count > 0;
}

// The one false judgement whose premises are all true; NULL if there are more, or none.
static const Derivation *find_only_fault(Arena *arena, Search *search, const Run *run) {
    const Derivation *found = NULL;
    for (size_t root = 0; root < run->roots.count; root++) {
        DerivationWalk walk = derivation_walk(arena, run->roots.items[root]);
        for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
            bool is_origin = !walk.leaving && !holds(search, visit->node);
            if (!walk.leaving && !is_origin) {
                derivation_walk_skip(&walk);
            }
            for (size_t index = 0; is_origin && index < visit->node->premise_count; index++) {
                is_origin = holds(search, derivation_premise(visit->node, index));
            }
            if (is_origin && found) {
                return NULL;
            }
            found = is_origin ? visit->node : found;
        }
    }
    return found;
}

static const Term *changed_variable(const Term *before, const Term *after) {
    for (size_t index = 0; index < map_count(after); index++) {
        if (map_find(before, map_key(after, index)) != map_value(after, index)) {
            return map_key(after, index);
        }
    }
    return NULL;
}

// The error lasts to the end, as in a sum, or else until the variable is next assigned.
static Table carry_on(TermStore *store, const TermList *states, size_t start, const Slip *slip, bool lasts) {
    Table replacements = {.arena = store->arena};
    const Term *error = number_calculate(store, FORM_SUBTRACT, slip->wrong, slip->right);
    for (size_t index = start; index < states->count; index++) {
        const Term *value = map_find(states->items[index], slip->variable);
        if (!value || !error || (!lasts && value != slip->right)) {
            break;
        }
        const Term *wrong = number_calculate(store, FORM_ADD, value, error);
        *table_place(&replacements, states->items[index], 0) =
            wrong ? (void *)map_put(store, states->items[index], slip->variable, wrong) : NULL;
    }
    return replacements;
}

bool exercise_plant_slip(Variant *variant, Document *document, Slip *slip) {
    TermStore *store = document->store;
    const TermList states = exercise_states_of(store, &variant->run);
    for (size_t attempt = 0; attempt < MOST_TRIES && states.count > 1; attempt++) {
        // The last state is tried in the end, since a slip there has nothing to disturb.
        const size_t place =
            attempt + 1 == MOST_TRIES ? states.count - 1 : 1 + random_below(&variant->random, states.count - 1);
        slip->variable = changed_variable(states.items[place - 1], states.items[place]);
        if (!slip->variable) {
            continue;
        }
        slip->right = map_find(states.items[place], slip->variable);
        slip->wrong = number_calculate(store, random_below(&variant->random, 2) ? FORM_ADD : FORM_SUBTRACT, slip->right,
                                       number_make(store, 1));
        const Table replacements = slip->wrong ? carry_on(store, &states, place, slip, attempt % 2) : (Table){0};
        // A wrong state that the run has already been in would stand out.
        if (attempt + 1 < MOST_TRIES &&
            term_list_find(&states, look_up(&replacements, states.items[place])) != SIZE_MAX) {
            continue;
        }
        slip->run = exercise_copy_run(document, &variant->run, look_up, &replacements, NULL);
        const Derivation *fault = find_only_fault(store->arena, variant->exercise->search, slip->run);
        if (fault) {
            slip->judgement = derivation_judgement(store, fault);
            return true;
        }
    }
    return false;
}
