#include "meaning/prover.h"

#include "base/text.h"
#include "term/map.h"
#include "term/number.h"

// Factorials up to TABULATED are given to z3 outright.
enum { TABULATED = 20, MOST_STATES = 20000, WIDEST_RANGE = 201 };

const char prover_advice[] = "z3 is not on PATH, so nothing can be proved; on Debian, install the package z3";

// SMT-LIB's div is Euclidean, and ours truncates. By zero they are some number, of which nothing is known.
static const char prelude[] =
    "(declare-fun fact (Int) Int)\n"
    "(declare-fun quot0 (Int) Int)\n(declare-fun rest0 (Int) Int)\n"
    "(define-fun quot ((a Int) (b Int)) Int (ite (= b 0) (quot0 a) (ite (>= a 0) (div a b) (- (div (- a) b)))))\n"
    "(define-fun rest ((a Int) (b Int)) Int (ite (= b 0) (rest0 a) (ite (>= a 0) (mod a b) (- (mod (- a) b)))))\n"
    "(define-fun unfolds ((n Int)) Bool (and (=> (= n 0) (= (fact n) 1)) (=> (>= n 0) (>= (fact n) 1))\n"
    "  (=> (> n 0) (= (fact n) (* n (fact (- n 1)))))))\n";

typedef struct {
    Arena *arena;
    Buffer definitions;
    Buffer bounds; // under which our evaluator has a value for everything
    Table names;
    TermList variables;
    bool has_factorial;
} Script;

static const char *operator_of(const Term *term) {
    static const char *const names[] = {"+",
                                        "-",
                                        "*",
                                        "quot",
                                        "rest",
                                        "=",
                                        "distinct",
                                        "<=",
                                        "<",
                                        ">=",
                                        ">",
                                        "true",
                                        "false",
                                        [FORM_MINUS] = "-",
                                        [FORM_NOT] = "not",
                                        "and",
                                        "or"};
    const size_t index = (term->count == 3 ? term->children[1] : term)->constructor->index;
    return index < COUNT_OF(names) ? names[index] : term->count == 1 ? "fact" : "=>";
}

// Each subterm is defined once under a name of ours, so nothing that a user wrote reaches z3 but digits.
static const char *name_of(Script *script, const Term *term) {
    const char *name = table_get(&script->names, term, 0);
    if (name) {
        return name;
    }
    if (term_kind(term) == KIND_NUMBER) {
        const char *digits = number_text(script->arena, term);
        return *digits == '-' ? arena_format(script->arena, "(- %s)", digits + 1) : digits;
    }
    if (term_kind(term) == KIND_NAME) {
        name = arena_format(script->arena, "v%zu", script->variables.count);
        VECTOR_PUSH(script->arena, script->variables, term);
        buffer_format(&script->definitions, "(declare-const %s Int)\n", name);
    } else if (term->count == 0) {
        return operator_of(term);
    } else {
        const char *operation = operator_of(term);
        const char *left = name_of(script, term->children[0]);
        const char *right = term->count > 1 ? name_of(script, term->children[term->count - 1]) : "";
        name = arena_format(script->arena, "t%zu", script->names.count);
        buffer_format(&script->definitions, "(define-fun %s () %s (%s %s %s))\n", name,
                      sort_is(term_sort(term), CORE_AEXP) ? "Int" : "Bool", operation, left, right);
        if (text_equal(operation, "fact")) {
            script->has_factorial = true;
            buffer_format(&script->definitions, "(assert (and (unfolds %s) (unfolds (- %s 1))))\n", left, left);
            buffer_format(&script->bounds, "(assert (<= 0 %s %d))\n", left, TABULATED);
        } else if (text_is_among(operation, "quot rest")) {
            buffer_format(&script->bounds, "(assert (distinct %s 0))\n", right);
        }
    }
    *table_place(&script->names, term, 0) = (void *)name;
    return name;
}

static const char *ask(Prover *prover, Script *script, const char *goal, bool is_bounded) {
    Buffer text = {.arena = script->arena};
    buffer_format(&text, "%s%s%s", prelude, buffer_text(&script->definitions),
                  is_bounded ? buffer_text(&script->bounds) : "");
    unsigned long long product = 1;
    for (unsigned number = 0; number <= TABULATED && script->has_factorial; product *= ++number) {
        buffer_format(&text, "(assert (= (fact %u) %llu))\n", number, product);
    }
    buffer_format(&text, "(assert (not %s))\n(check-sat)\n", goal);
    for (size_t index = 0; index < script->variables.count; index++) {
        buffer_format(&text, "(eval v%zu :completion true)\n", index);
    }
    Buffer reply = {.arena = script->arena};
    prover->lacks_solver = prover->lacks_solver || !prover->solve(buffer_text(&text), &reply);
    return buffer_text(&reply);
}

static bool refutes(TermStore *store, const Term *assertion, const Term *state) {
    return value_of_assertion(store, assertion, state) == term_truth(store, false);
}

static const Term *empty_state(TermStore *store) {
    return map_make_empty(store, signature_sort(store->signature, CORE_STATE), NULL);
}

// After "sat" comes a line for each variable, such as 3 or (- 3). NULL unless that state refutes the assertion.
static const Term *confirm(TermStore *store, const Term *assertion, const TermList *variables, const char *reply) {
    const Term *state = text_starts_with(reply, "sat\n") ? empty_state(store) : NULL;
    for (size_t index = 0; state && index < variables->count; index++) {
        reply += strcspn(reply, "\n");
        reply += *reply == '\n';
        const char *digits = reply + strspn(reply, "(- ");
        const int length = (int)strspn(digits, "0123456789");
        const Term *value =
            length
                ? number_parse(store, arena_format(store->arena, "%s%.*s", digits > reply ? "-" : "", length, digits))
                : NULL;
        state = value ? map_put(store, state, variables->items[index], value) : NULL;
    }
    return state && refutes(store, assertion, state) ? state : NULL;
}

// Over the first `width` of 0, 1, -1, 2, -2, ... for each variable, in ever larger boxes.
static const Term *search_small(TermStore *store, const Term *assertion, const TermList *variables) {
    size_t tried = 0;
    for (size_t width = 1; tried < MOST_STATES && width <= WIDEST_RANGE; width += 1 + width / 4) {
        for (size_t code = 0; tried < MOST_STATES; code++, tried += 1 + variables->count / 8) {
            const Term *state = empty_state(store);
            size_t rest = code;
            for (size_t index = 0; index < variables->count; index++, rest /= width) {
                const long digit = (long)(rest % width);
                state = map_put(store, state, variables->items[index],
                                number_make(store, digit % 2 ? (digit + 1) / 2 : -digit / 2));
            }
            if (rest) {
                break;
            }
            if (refutes(store, assertion, state)) {
                return state;
            }
        }
    }
    return NULL;
}

static Obligation decide(Prover *prover, TermStore *store, const Term *assertion) {
    Arena *arena = store->arena;
    if (value_find_foreign(assertion, ASSERTION_FORMS, &(Table){.arena = arena})) {
        return (Obligation){assertion, PROOF_OPEN, NULL};
    }
    Script script = {.arena = arena, .definitions.arena = arena, .bounds.arena = arena, .names.arena = arena};
    const char *goal = name_of(&script, assertion);
    const char *reply = ask(prover, &script, goal, false);
    if (text_starts_with(reply, "unsat\n")) {
        return (Obligation){assertion, PROOF_PROVED, NULL};
    }
    // Small values make the better example.
    const Term *state = search_small(store, assertion, &script.variables);
    state = state ? state : confirm(store, assertion, &script.variables, reply);
    state = state || !script.bounds.length
                ? state
                : confirm(store, assertion, &script.variables, ask(prover, &script, goal, true));
    return (Obligation){assertion, state ? PROOF_REFUTED : PROOF_OPEN, state};
}

Obligation prover_decide(Prover *prover, TermStore *store, const Term *assertion) {
    prover->known.arena = store->arena;
    Obligation *known = table_get(&prover->known, assertion, 0);
    if (!known) {
        known = ARENA_NEW(store->arena, Obligation);
        *known = decide(prover, store, assertion);
        *table_place(&prover->known, assertion, 0) = known;
    }
    return *known;
}

const char *prover_status_name(ProofStatus status) {
    static const char *const names[] = {"proved", "open", "refuted"};
    return names[status];
}
