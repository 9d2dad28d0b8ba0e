// From a rule as written to the steps that apply it.
#include "rules/rule.h"

#include "syntax/printer.h"

// A computation that stands where a term is matched: the term is kept, and compared once it can be computed.
typedef struct {
    const Term *written;
    size_t slot;
} Deferred;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Rule *rule;
    Table known;
    TermList conditions; // those still waiting; a scheduled one is set to NULL
    VECTOR(Deferred) deferred;
} Compiler;

// The first metavariable in the term that has no value yet, or NULL.
static const Term *first_unknown(const Compiler *compiler, const Term *term) {
    if (term && term_kind(term) == KIND_METAVARIABLE) {
        return table_get(&compiler->known, term, 0) ? NULL : term;
    }
    const Term *unknown = NULL;
    for (size_t index = 0; term && !unknown && index < term_child_count(term); index++) {
        unknown = first_unknown(compiler, term->children[index]);
    }
    return unknown;
}

static size_t slot_of(Compiler *compiler, const Term *variable) {
    TermList *variables = &compiler->rule->variables;
    const size_t slot = variable ? term_list_find(variables, variable) : SIZE_MAX;
    if (slot != SIZE_MAX) {
        return slot;
    }
    VECTOR_PUSH(compiler->arena, *variables, variable);
    return variables->count - 1;
}

static Pattern *make_pattern(Compiler *compiler, PatternKind kind, const Term *term, size_t count) {
    Pattern *pattern = arena_allocate(compiler->arena, 1, sizeof(Pattern) + count * sizeof(Pattern *));
    *pattern = (Pattern){.kind = kind, .term = term, .constructor = term ? term->constructor : NULL, .count = count};
    return pattern;
}

// `Γ, A` can be taken apart, since the length of its end is fixed.
static bool is_matchable(const Term *term) {
    if (term_kind(term) != KIND_APPEND) {
        return !constructor_computes(term->constructor);
    }
    const Term *end = term->children[1];
    while (term_kind(end) == KIND_CONS) {
        end = end->children[1];
    }
    return term_kind(end) == KIND_EMPTY;
}

static const Pattern *compile_variable(Compiler *compiler, const Term *variable) {
    const bool binds = table_add(&compiler->known, variable, 0);
    Pattern *pattern = make_pattern(compiler, binds ? PATTERN_BIND : PATTERN_KNOWN, variable, 0);
    pattern->slot = slot_of(compiler, variable);
    pattern->sorts = term_sort(variable)->members;
    return pattern;
}

static const Pattern *compile_term(Compiler *compiler, const Term *term, bool is_matched) {
    if (!term || term_kind(term) == KIND_MAP) {
        return make_pattern(compiler, PATTERN_CONSTANT, term, 0);
    }
    if (term_kind(term) == KIND_METAVARIABLE) {
        return compile_variable(compiler, term);
    }
    if (is_matched && !is_matchable(term)) {
        Pattern *kept = make_pattern(compiler, PATTERN_BIND, term, 0);
        kept->slot = slot_of(compiler, NULL);
        kept->sorts = UINT64_MAX;
        VECTOR_PUSH(compiler->arena, compiler->deferred, (Deferred){term, kept->slot});
        return kept;
    }
    Pattern *pattern = make_pattern(compiler, PATTERN_FORM, term, term_child_count(term));
    bool is_constant = !constructor_computes(term->constructor);
    for (size_t index = 0; index < pattern->count; index++) {
        pattern->children[index] = compile_term(compiler, term->children[index], is_matched);
        is_constant &= pattern->children[index]->kind == PATTERN_CONSTANT;
    }
    pattern->kind = is_constant ? PATTERN_CONSTANT : PATTERN_FORM;
    return pattern;
}

static void add_step(Compiler *compiler, Step step) {
    VECTOR_PUSH(compiler->arena, compiler->rule->steps, step);
}

// An equality with one side known gives the other side's variables their values.
static bool schedule_condition(Compiler *compiler, const Term *condition) {
    if (!first_unknown(compiler, condition)) {
        add_step(compiler,
                 (Step){.kind = STEP_TEST, .value = compile_term(compiler, condition, false), .written = condition});
        return true;
    }
    for (size_t side = 0; side <= 2 && term_is(condition, META_COMPARE) && term_is(condition->children[1], FORM_EQUAL);
         side += 2) {
        if (!first_unknown(compiler, condition->children[side]) && is_matchable(condition->children[2 - side])) {
            const Pattern *value = compile_term(compiler, condition->children[side], false);
            const Pattern *pattern = compile_term(compiler, condition->children[2 - side], true);
            add_step(compiler, (Step){.kind = STEP_MATCH, .pattern = pattern, .value = value, .written = condition});
            return true;
        }
    }
    return false;
}

static void schedule_ready_conditions(Compiler *compiler) {
    for (bool progress = true; progress;) {
        progress = false;
        for (size_t index = 0; index < compiler->deferred.count; index++) {
            const Deferred deferred = compiler->deferred.items[index];
            if (deferred.written && !first_unknown(compiler, deferred.written)) {
                Pattern *kept = make_pattern(compiler, PATTERN_KNOWN, deferred.written, 0);
                kept->slot = deferred.slot;
                const Pattern *value = compile_term(compiler, deferred.written, false);
                add_step(compiler,
                         (Step){.kind = STEP_MATCH, .pattern = kept, .value = value, .written = deferred.written});
                compiler->deferred.items[index].written = NULL;
            }
        }
        for (size_t index = 0; index < compiler->conditions.count && !progress; index++) {
            const Term **condition = &compiler->conditions.items[index];
            progress = *condition && schedule_condition(compiler, *condition);
            *condition = progress ? NULL : *condition;
        }
    }
}

static const Term *first_unknown_input(const Compiler *compiler, const Term *judgement) {
    const Term *unknown = NULL;
    for (size_t hole = 0; hole < judgement->count && !unknown; hole++) {
        unknown = constructor_is_output(judgement->constructor, hole)
                      ? NULL
                      : first_unknown(compiler, judgement->children[hole]);
    }
    return unknown;
}

static void schedule_premise(Compiler *compiler, size_t index) {
    const Term *premise = compiler->rule->premises.items[index];
    Pattern *pattern = make_pattern(compiler, PATTERN_FORM, premise, premise->count);
    for (size_t hole = 0; hole < premise->count; hole++) {
        pattern->children[hole] =
            compile_term(compiler, premise->children[hole], constructor_is_output(premise->constructor, hole));
    }
    add_step(compiler, (Step){.kind = STEP_PREMISE, .pattern = pattern, .written = premise, .premise = index});
}

static bool fail_unbound(const Compiler *compiler, const Term *variable, const char *role, const char *advice) {
    Span span = compiler->rule->span;
    for (size_t index = compiler->rule->mentions.count; index-- > 0;) {
        const Occurrence *mention = &compiler->rule->mentions.items[index];
        if (mention->term == variable) {
            span = (Span){span.source, mention->start, mention->end};
        }
    }
    return diagnostic_fail(compiler->diagnostics, span,
                           "'%s', %s, is never bound: no input, premise or side condition gives it a value%s",
                           printer_text(compiler->arena, variable), role, advice);
}

static bool schedule_premises(Compiler *compiler) {
    const TermList *premises = &compiler->rule->premises;
    bool scheduled[RULE_MAX_PREMISES] = {false};
    for (size_t done = 0; done < premises->count; done++) {
        const Term *unknown = NULL;
        size_t index = 0;
        for (; index < premises->count; index++) {
            const Term *missing = scheduled[index] ? NULL : first_unknown_input(compiler, premises->items[index]);
            if (!scheduled[index] && !missing) {
                break;
            }
            unknown = unknown ? unknown : missing;
        }
        if (index == premises->count) {
            return fail_unbound(compiler, unknown, "an input of a premise",
                                " (to have it guessed, add 'for some ...')");
        }
        scheduled[index] = true;
        schedule_premise(compiler, index);
        schedule_ready_conditions(compiler);
    }
    return true;
}

static bool check_nothing_waits(const Compiler *compiler) {
    for (size_t index = 0; index < compiler->conditions.count; index++) {
        const Term *condition = compiler->conditions.items[index];
        // In `v = n + 1` the fault is with n.
        const Term *used =
            condition && term_is(condition, META_COMPARE) ? first_unknown(compiler, condition->children[2]) : NULL;
        if (condition) {
            return fail_unbound(compiler, used ? used : first_unknown(compiler, condition), "in a side condition", "");
        }
    }
    for (size_t index = 0; index < compiler->deferred.count; index++) {
        const Term *unknown = first_unknown(compiler, compiler->deferred.items[index].written);
        if (unknown) {
            return fail_unbound(compiler, unknown, "inside a computation", " (a computation cannot be run backwards)");
        }
    }
    return true;
}

static bool compile_output(Compiler *compiler, const Term *output, const Pattern **pattern) {
    const Term *unknown = first_unknown(compiler, output);
    if (unknown) {
        return fail_unbound(compiler, unknown, "an output", "");
    }
    *pattern = compile_term(compiler, output, false);
    return true;
}

// The first slots hold the arguments. One that is a metavariable, and its first mention, needs no second slot.
static void reserve_argument_slots(Compiler *compiler) {
    const Term *conclusion = compiler->rule->conclusion;
    TermList mentioned = {0};
    for (size_t hole = 0; hole < conclusion->count; hole++) {
        VECTOR_PUSH(compiler->arena, compiler->rule->variables, NULL);
    }
    for (int outputs = 0; outputs < 2; outputs++) {
        for (size_t hole = 0; hole < conclusion->count; hole++) {
            const Term *argument = conclusion->children[hole];
            if (argument && constructor_is_output(conclusion->constructor, hole) == outputs) {
                const bool is_first =
                    term_kind(argument) == KIND_METAVARIABLE && term_list_find(&mentioned, argument) == SIZE_MAX;
                compiler->rule->variables.items[hole] = is_first ? argument : NULL;
                term_collect(compiler->arena, argument, KIND_METAVARIABLE, &mentioned);
            }
        }
    }
}

bool rule_compile(Rule *rule, Diagnostics *diagnostics) {
    Compiler compiler = {
        .arena = diagnostics->arena, .diagnostics = diagnostics, .rule = rule, .known = {.arena = diagnostics->arena}};
    const Term *conclusion = rule->conclusion;
    if (rule->premises.count > RULE_MAX_PREMISES) {
        return diagnostic_fail(diagnostics, rule->span, "a rule can have at most %d premises", RULE_MAX_PREMISES);
    }
    reserve_argument_slots(&compiler);
    for (size_t hole = 0; hole < conclusion->count; hole++) {
        if (!constructor_is_output(conclusion->constructor, hole)) {
            rule->arguments[hole] = compile_term(&compiler, conclusion->children[hole], true);
        }
    }
    for (size_t index = 0; index < rule->guesses.count; index++) {
        compile_variable(&compiler, rule->guesses.items[index]);
    }
    for (size_t index = 0; index < rule->conditions.count; index++) {
        VECTOR_PUSH(compiler.arena, compiler.conditions, rule->conditions.items[index]);
    }
    schedule_ready_conditions(&compiler);
    if (!schedule_premises(&compiler) || !check_nothing_waits(&compiler)) {
        return false;
    }
    for (size_t hole = 0; hole < conclusion->count; hole++) {
        if (constructor_is_output(conclusion->constructor, hole) &&
            !compile_output(&compiler, conclusion->children[hole], &rule->arguments[hole])) {
            return false;
        }
    }
    rule->shape = derivation_make_shape(compiler.arena, rule, conclusion->constructor, rule->variables.count,
                                        rule->premises.count);
    return compile_output(&compiler, rule->result, &rule->result_pattern) &&
           (rule->variables.count <= RULE_MAX_VALUES ||
            diagnostic_fail(diagnostics, rule->span, "a rule can have at most %d metavariables", RULE_MAX_VALUES));
}
