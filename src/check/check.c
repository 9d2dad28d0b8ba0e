// Finding the derivations in a submission, and the rule system that explains each best.
#include "check/examiner.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/symbol.h"
#include "term/variables.h"

#include <stdlib.h>

// A tree or a chain.
typedef struct {
    const DrawnTree *tree;
    const Chain *chain;
    size_t offset;
    bool may_be_rule;
} Figure;

typedef VECTOR(Figure) FigureRow;

struct Survey {
    Catalog catalog;
    FigureRow figures;
};

typedef struct {
    const Catalog *catalog;
    const CheckOptions *options;
    const Figure *figure;
} Task;

typedef struct {
    Checked result;
    size_t mistakes, gaps, unread, read;
    size_t likeness; // of the notation and the labels to the system's own
    TermList unknown_states;
} Reading;

static size_t count_likeness(const Examiner *examiner, Passage text, const Term *judgement) {
    const Semantics *semantics = examiner->candidate->semantics;
    const Constructor *form = term_kind(judgement) == KIND_JUDGEMENT ? judgement->constructor : semantics->step;
    const Constructor *letter = signature_sort(examiner->store->signature, CORE_STATE)->stem;
    size_t likeness =
        letter && text_equal(letter->shown, "σ") == (passage_contains(text, "σ") || passage_contains(text, "sigma"));
    for (size_t index = 0; index < form->notation->items.count; index++) {
        likeness += symbol_is_arrow(form->notation->items.items[index].text) &&
                    passage_contains(text, form->notation->items.items[index].text);
    }
    return likeness + (examiner->candidate->is_usual ? 2 : 0) + (examiner->swapped_count ? 0 : 5) +
           2 * examiner->named_count;
}

static int compare_remarks(const void *first, const void *second) {
    const Remark *left = *(const Remark *const *)first;
    const Remark *right = *(const Remark *const *)second;
    const int order =
        left->span.source && right->span.source ? strcmp(left->span.source->name, right->span.source->name) : 0;
    return order                                   ? order
           : left->span.start != right->span.start ? (left->span.start < right->span.start ? -1 : 1)
                                                   : (int)left->kind - (int)right->kind;
}

static void sum_up(Reading *reading) {
    Checked *result = &reading->result;
    reading->mistakes = reading->gaps = reading->unread = 0;
    for (size_t index = 0; index < result->remarks.count; index++) {
        Remark *remark = result->remarks.items[index];
        remark->span = remark->span.source ? remark->span : result->span;
        reading->mistakes += remark_is_mistake(remark);
        reading->unread += remark->kind == GAP_UNREADABLE;
        reading->gaps += !remark_is_mistake(remark) && remark->kind < NOTE_INFERRED_NAME;
    }
    result->verdict = reading->mistakes ? CHECK_INCORRECT : reading->gaps ? CHECK_INCOMPLETE : CHECK_CORRECT;
    result->score = result->verdict == CHECK_CORRECT ? 1 : result->score;
    if (result->remarks.count) {
        qsort((void *)result->remarks.items, result->remarks.count, sizeof(Remark *), compare_remarks);
    }
}

static Reading examine(const Task *task, const Candidate *candidate, TermList subscript_order) {
    Arena *arena = task->catalog->submission->arena;
    const Table empty = {.arena = arena};
    Examiner examiner = {.arena = arena,
                         .store = candidate->system->store,
                         .evaluator = search_evaluator(candidate->search),
                         .catalog = task->catalog,
                         .options = task->options,
                         .candidate = candidate,
                         .result.candidate = candidate,
                         .offset = task->figure->offset,
                         .meanings = empty,
                         .names = empty,
                         .bindings = empty,
                         .settled = empty,
                         .described = empty,
                         .corrections = empty,
                         .reported = empty,
                         .subscript_order = subscript_order};
    Checked *result = &examiner.result;
    if (task->figure->tree) {
        result->root = claims_of_tree(&examiner, task->figure->tree);
        (task->options->prover ? examine_triples : examine_tree)(&examiner);
    } else {
        result->steps = claims_of_chain(&examiner, task->figure->chain);
        examine_sequence(&examiner);
    }
    const size_t remarks = result->remarks.count;
    goal_report_unknowns(&examiner);
    const Claim *first = result->root ? result->root : result->steps.items[0];
    // What is never stated has not been worked out, however right the shape around it.
    const size_t undefined = task->options->allows_inferred ? 0 : result->remarks.count - remarks;
    result->score *= undefined ? 0.5 : 1;
    result->span = passage_span(first->text);
    Reading reading = {.result = *result, .read = examiner.read_count};
    reading.likeness = first->judgement ? count_likeness(&examiner, first->text, first->judgement) : 0;
    for (size_t index = 0; index < examiner.unknowns.count; index++) {
        const Term *name = examiner.unknowns.items[index].name;
        if (sort_is(term_sort(name), CORE_VAR) && strpbrk(term_text(name), "0123456789") &&
            term_list_find(&reading.unknown_states, name) == SIZE_MAX && reading.unknown_states.count < 8) {
            VECTOR_PUSH(arena, reading.unknown_states, name);
        }
    }
    sum_up(&reading);
    return reading;
}

// How many values a subscript such as 13 or 10,2 would list.
static size_t count_values(const char *name) {
    size_t commas = 0;
    size_t digits = 0;
    for (; *name; name++) {
        commas += text_starts_with(name, LEXER_COMMA);
        digits += unicode_is_digit((unsigned char)*name);
    }
    return commas ? commas + 1 : digits;
}

typedef struct {
    const Task *task;
    const Candidate *candidate;
    TermList variables, order;
    Reading best;
    size_t tries;
} OrderSearch;

static void try_orders(OrderSearch *search, size_t length) {
    enum { MOST_ORDERS = 130 };
    if (search->order.count == length) {
        const Reading reading = examine(search->task, search->candidate, search->order);
        search->tries++;
        if (reading.unknown_states.count == 0 &&
            (!search->best.read || reading.mistakes + reading.gaps < search->best.mistakes + search->best.gaps)) {
            search->best = reading;
        }
        return;
    }
    for (size_t index = 0; index < search->variables.count && search->tries < MOST_ORDERS; index++) {
        if (term_list_find(&search->order, search->variables.items[index]) == SIZE_MAX) {
            VECTOR_PUSH(search->task->catalog->submission->arena, search->order, search->variables.items[index]);
            try_orders(search, length);
            search->order.count--;
        }
    }
}

// Subscripts count as values when one order of the variables explains nearly all of them.
static Reading read_under(const Task *task, const Candidate *candidate) {
    const Reading plain = examine(task, candidate, (TermList){0});
    const Claim *first = plain.result.root ? plain.result.root : plain.result.steps.items[0];
    const Term *statement = derivation_statement_in(first->judgement);
    if (plain.unknown_states.count < 2 || !statement) {
        return plain;
    }
    OrderSearch search = {.task = task,
                          .candidate = candidate,
                          .variables = variables_of(task->catalog->submission->arena, statement).free};
    const size_t length = search.variables.count == 1 ? 1 : count_values(term_text(plain.unknown_states.items[0]));
    if (length <= CHECK_MOST_SUBSCRIPTS && length <= search.variables.count) {
        try_orders(&search, length);
    }
    // A single digit is most often a mere number, so it has to fit without exception.
    const size_t allowed = length == 1 ? 0 : 1 + plain.read / 8;
    const bool is_explained =
        search.best.read > 2 * search.best.mistakes + (length == 1 ? 2 : 0) && search.best.mistakes <= allowed;
    return is_explained ? search.best : plain;
}

// A system that cannot read a node explains it worse than one that finds a mistake in it.
static bool is_better(const Reading *reading, const Reading *other) {
    const size_t cost = 3 * reading->unread + 2 * reading->mistakes + reading->gaps;
    const size_t other_cost = 3 * other->unread + 2 * other->mistakes + other->gaps;
    return reading->read != other->read ? reading->read > other->read
           : cost != other_cost         ? cost < other_cost
                                        : reading->likeness > other->likeness;
}

static Reading read_best(const Task *task) {
    enum { LARGE_DERIVATION = 200 };
    Reading best = {0};
    for (size_t index = 0; index < task->options->candidate_count; index++) {
        const Candidate *candidate = &task->options->candidates[index];
        const bool is_settled = best.read > LARGE_DERIVATION && best.result.remarks.count == 0;
        if (!is_settled && (task->figure->tree || candidate->semantics->step)) {
            const Reading reading = read_under(task, candidate);
            best = !best.result.candidate || is_better(&reading, &best) ? reading : best;
        }
    }
    return best;
}

// With nothing in it readable, a figure is a derivation only if it has the look of one.
static bool looks_like_derivation(Arena *arena, const Figure *figure, bool is_hoare) {
    const Passage text = figure->tree ? figure->tree->root->text : figure->chain->links.items[0].text;
    if (is_hoare) {
        return text.length && text.text[0] == '{' && passage_contains(text, ":=");
    }
    return (figure->chain || passage_has_arrow(arena, text)) && passage_contains(text, ",") &&
           (passage_contains(text, ":=") || passage_contains(text, "⟨"));
}

static int compare_figures(const void *left, const void *right) {
    const size_t first = ((const Figure *)left)->offset;
    const size_t second = ((const Figure *)right)->offset;
    return (first > second) - (first < second);
}

// Once some derivation answers the exercise, the others may be about anything. So may they if one has
// at least the right program. A sequence that stops early may go on in the next, and is noted only if all else is well.
static void excuse_others(Marking *marking) {
    bool is_answered = false;
    bool has_program = false;
    bool has_sequence = false;
    size_t last_sequence = 0;
    for (size_t index = 0; index < marking->derivations.count; index++) {
        const Checked *checked = &marking->derivations.items[index];
        is_answered |= checked->meets_goal;
        has_program |= checked->is_about_program;
        last_sequence = checked->root ? last_sequence : index;
        has_sequence |= checked->meets_goal && !checked->is_first_step;
    }
    for (size_t index = 0; index < marking->derivations.count; index++) {
        Reading reading = {.result = marking->derivations.items[index]};
        Checked *checked = &reading.result;
        const bool is_excused = is_answered || (has_program && !checked->is_about_program);
        size_t kept = 0;
        for (size_t remark = 0; remark < checked->remarks.count; remark++) {
            const RemarkKind kind = checked->remarks.items[remark]->kind;
            checked->remarks.items[kept] = checked->remarks.items[remark];
            kept += !(kind == MISTAKE_WRONG_GOAL && is_excused) &&
                    !(kind == GAP_UNFINISHED && checked->is_first_step && has_sequence) &&
                    !(kind == NOTE_GOES_ON && (index != last_sequence || checked->verdict != CHECK_CORRECT));
            checked->score = kind == MISTAKE_WRONG_GOAL && !is_excused ? 0 : checked->score;
        }
        checked->remarks.count = kept;
        sum_up(&reading);
        marking->derivations.items[index] = reading.result;
    }
}

const Survey *check_survey(const Submission *submission) {
    Arena *arena = submission->arena;
    const Catalog catalog = catalog_make(submission);
    FigureRow figures = {0};
    for (size_t index = 0; index < submission->trees.count; index++) {
        const DrawnTree *tree = &submission->trees.items[index];
        const bool is_all_circular = index == 0 && catalog.pieces.count == submission->trees.count;
        const bool is_whole = is_all_circular || !table_get(&catalog.pieces, tree, 0);
        const SchemaKind schema = is_whole ? catalog_schema_kind(&catalog, tree) : SCHEMA_CERTAIN;
        if (schema != SCHEMA_CERTAIN) {
            VECTOR_PUSH(arena, figures,
                        (Figure){.tree = tree, .offset = tree->offset, .may_be_rule = schema == SCHEMA_LIKELY});
        }
    }
    for (size_t index = 0; index < submission->chains.count; index++) {
        VECTOR_PUSH(
            arena, figures,
            (Figure){.chain = &submission->chains.items[index], .offset = submission->chains.items[index].offset});
    }
    if (figures.count) {
        qsort(figures.items, figures.count, sizeof(Figure), compare_figures);
    }
    Survey *survey = ARENA_NEW(arena, Survey);
    *survey = (Survey){catalog, figures};
    return survey;
}

Marking check_submission(const Submission *submission, const CheckOptions *options) {
    return check_surveyed(check_survey(submission), options);
}

Marking check_surveyed(const Survey *survey, const CheckOptions *options) {
    Arena *arena = survey->catalog.submission->arena;
    const FigureRow figures = survey->figures;
    Marking marking = {0};
    for (int doubtful = 0; doubtful < 2 && marking.derivations.count == 0; doubtful++) {
        for (const Figure *figure = figures.items; figure && figure < figures.items + figures.count; figure++) {
            const Reading best =
                figure->may_be_rule == doubtful ? read_best(&(Task){&survey->catalog, options, figure}) : (Reading){0};
            if (best.result.candidate && (best.read > (figure->chain != NULL) ||
                                          looks_like_derivation(arena, figure, options->prover != NULL))) {
                VECTOR_PUSH(arena, marking.derivations, best.result);
            }
        }
    }
    excuse_others(&marking);
    marking.verdict = marking.derivations.count ? CHECK_CORRECT : CHECK_UNREADABLE;
    for (size_t index = 0; index < marking.derivations.count; index++) {
        const CheckVerdict verdict = marking.derivations.items[index].verdict;
        marking.verdict = verdict > marking.verdict ? verdict : marking.verdict;
    }
    return marking;
}

const char *check_verdict_name(CheckVerdict verdict) {
    static const char *const names[] = {"correct", "incomplete", "incorrect", "unreadable"};
    return names[verdict];
}
