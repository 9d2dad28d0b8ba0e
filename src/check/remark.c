// Remarks: their wording at each level of hints, and those about labels and faults.
#include "check/examiner.h"

#include "base/text.h"
#include "base/unicode.h"

// The second text gives nothing away.
static const char *const kinds[][2] = {
    [MISTAKE_WRONG_VALUE] = {"wrong-value", "a value here is wrong"},
    [MISTAKE_WRONG_STATE] = {"wrong-state", "a state here is not the one that the rule needs"},
    [MISTAKE_WRONG_STATEMENT] = {"wrong-statement", "the statement here is not the one that the rule gives"},
    [MISTAKE_WRONG_BRANCH] = {"wrong-branch", "the rule used here does not apply"},
    [MISTAKE_MISSING_PREMISE] = {"missing-premise", "a premise is missing here"},
    [MISTAKE_EXTRA_PREMISE] = {"extra-premise", "this premise is not needed"},
    [MISTAKE_SKIPPED_STEP] = {"skipped-step", "this arrow covers another number of steps than it says"},
    [MISTAKE_WRONG_RULE_NAME] = {"wrong-rule-name", "this is not the rule that the label names"},
    [MISTAKE_WRONG_GOAL] = {"wrong-goal", "this is not the judgement that was asked for"},
    [MISTAKE_BAD_DEFINITION] = {"bad-definition", "this definition contradicts itself"},
    [GAP_UNREADABLE] = {"unreadable", "could not read this"},
    [GAP_NOT_SHOWN] = {"not-shown", "a part of the derivation is not shown here"},
    [GAP_UNKNOWN_VALUE] = {"unknown-value", "this reads a value that nobody gives; define the state, or pass --state"},
    [GAP_UNDEFINED_NAME] = {"undefined-name", "a name here is never defined"},
    [GAP_UNFINISHED] = {"unfinished", "the sequence is not finished"},
    [GAP_UNDECIDED] = {"undecided", "this could not be verified"},
    [NOTE_INFERRED_NAME] = {"inferred-name", "a name here is never defined, and its meaning was inferred"},
    [NOTE_UNKNOWN_LABEL] = {"unknown-label", "this label names no rule of the system"},
    [NOTE_GOES_ON] = {"goes-on", "the run goes on from here"},
};

const char *remark_kind_name(RemarkKind kind) {
    return kinds[kind][0];
}

const char *remark_text(const Remark *remark, int hints) {
    return hints >= 2                                 ? remark->message
           : hints == 1 || !remark_is_mistake(remark) ? kinds[remark->kind][1]
                                                      : "there is a mistake here";
}

Remark *remark_add(Examiner *examiner, RemarkKind kind, const Claim *claim, const char *format, ...) {
    Remark *remark = ARENA_NEW(examiner->arena, Remark);
    va_list arguments;
    va_start(arguments, format);
    *remark = (Remark){kind, claim ? passage_span(claim->text) : NO_SPAN,
                       arena_format_list(examiner->arena, format, arguments), claim};
    va_end(arguments);
    VECTOR_PUSH(examiner->arena, examiner->result.remarks, remark);
    return remark;
}

const char *remark_reading_advice(const Examiner *examiner) {
    return examiner->options->has_named_rules
               ? "look for a stray or missing bracket or comma"
               : "look for a stray or missing bracket or comma, or pass the course's own --rules";
}

void remark_withdraw(Examiner *examiner, const Remark *remark) {
    size_t kept = 0;
    for (size_t index = 0; index < examiner->result.remarks.count; index++) {
        examiner->result.remarks.items[kept] = examiner->result.remarks.items[index];
        kept += examiner->result.remarks.items[kept] != remark;
    }
    examiner->result.remarks.count = kept;
}

// What stops one node usually stops its neighbours too, so each cause is mentioned once.
void remark_fault(Examiner *examiner, Claim *claim, const Fault *fault) {
    const char *term = fault->term ? names_describe(examiner, fault->term) : "";
    if (!table_add(&examiner->reported, fault->term ? (const void *)fault->term : examiner, fault->kind) &&
        (!fault->kind || attempt_lacks_value(fault))) {
        return;
    }
    if (attempt_lacks_value(fault)) {
        remark_add(examiner, GAP_UNKNOWN_VALUE, claim,
                   "this reads %s from a state that nobody gives; define the state, or pass --state '%s=...'", term,
                   term);
    } else if (fault->kind == FAULT_NO_ENTRY) {
        claim->remark = remark_add(examiner, MISTAKE_WRONG_STATE, claim, "this reads %s, but %s has no value for it",
                                   term, names_describe(examiner, fault->map));
    } else if (fault->kind == FAULT_DIVISION) {
        claim->remark =
            remark_add(examiner, MISTAKE_WRONG_VALUE, claim, "%s divides by zero, so no rule applies", term);
    } else {
        const Remark *remark =
            remark_add(examiner, GAP_UNDECIDED, claim,
                       "this could not be verified: it depends on something that is not given, or on too long a run");
        claim->remark = fault->kind && examiner->result.steps.count ? remark : claim->remark;
    }
}

// [while^{tt}_{ns}], "While tt" and WHILE-TT are one name.
static const char *plain_name(Arena *arena, const char *text) {
    Buffer name = {.arena = arena};
    while (*text) {
        const uint32_t character = unicode_next(&text);
        if (character >= 0x2080 && character <= 0x2089) {
            buffer_add_character(&name, '0' + (character & 0xFU));
        } else if (character >= 0x80 || unicode_is_digit(character) ||
                   (unicode_is_letter(character) && character != '_')) {
            buffer_add_character(&name, character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
        }
    }
    char *plain = arena_copy_text(arena, buffer_text(&name), name.length);
    for (const char *const *suffix = (const char *const[]){"sos", "ns", NULL}; *suffix; suffix++) {
        char *found = name.length > strlen(*suffix) + 1 ? strstr(plain + 2, *suffix) : NULL;
        if (found && strlen(found) <= strlen(*suffix) + 2) {
            memmove(found, found + strlen(*suffix), strlen(found) - strlen(*suffix) + 1);
        }
    }
    return plain;
}

const Rule *remark_named_rule(Arena *arena, const Semantics *semantics, Passage label, const char **name) {
    const char *text = passage_text(arena, label);
    text += text_starts_with(text, "by ") ? strlen("by ") : 0;
    const size_t length = *text == '['   ? strcspn(text, "]")
                          : *text == '(' ? strcspn(text, ",)")
                                         : strcspn(text, ",[(\n");
    const char *gap = strstr(text, " where ");
    const char *end = gap && gap < text + length ? gap : text + length;
    const char *start = text + (*text && strchr("[(", *text));
    start += strspn(start, " ");
    while (end > start && end[-1] == ' ') {
        end--;
    }
    *name = arena_copy_text(arena, start, end > start ? (size_t)(end - start) : 0);
    const char *wanted = label.length ? plain_name(arena, *name) : "";
    for (size_t index = 0; index < semantics->rules.count && *wanted; index++) {
        if (text_equal(plain_name(arena, semantics->rules.items[index]->name), wanted)) {
            return semantics->rules.items[index];
        }
    }
    return NULL;
}

bool check_names_rule(Arena *arena, const Semantics *semantics, const Claim *claim) {
    const char *name = NULL;
    return remark_named_rule(arena, semantics, claim->label, &name) != NULL;
}

void remark_check_label(Examiner *examiner, Claim *claim, const Derivation *derivation) {
    const char *name = NULL;
    const Rule *named = remark_named_rule(examiner->arena, examiner->candidate->semantics, claim->label, &name);
    bool is_used = named == claim->rule;
    for (; derivation; derivation = derivation->premise_count ? derivation_premise(derivation, 0) : NULL) {
        is_used |= named == derivation->shape->rule;
    }
    examiner->named_count += is_used;
    if (is_used || !*plain_name(examiner->arena, name) || (!named && examiner->result.steps.count)) {
        return;
    }
    if (named && examiner->options->has_named_rules) {
        claim->is_right = false;
        claim->remark = remark_add(examiner, MISTAKE_WRONG_RULE_NAME, claim, "this is an instance of %s, not of %s",
                                   claim->rule->name, named->name);
    } else if (table_add(&examiner->reported, claim->rule, SIZE_MAX)) {
        remark_add(examiner, NOTE_UNKNOWN_LABEL, claim, "%s calls this rule %s, not '%s'",
                   examiner->candidate->system->name, claim->rule->name, name);
    }
}
