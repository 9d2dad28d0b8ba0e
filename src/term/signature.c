#include "term/signature.h"

#include "base/text.h"

// In `notation`, a digit is a hole, and `·` parts two items that have no space between them.
typedef struct {
    Kind kind;
    CoreSort sort;
    const char *notation;
    Level level;
    struct {
        CoreSort sort;
        Level level;
    } holes[3];
} BuiltInForm;

// The levels of arithmetic depend on the operator, so the printer works them out.
// clang-format off
static const BuiltInForm core_forms[CORE_FORM_COUNT] = {
    [FORM_ADD] = {KIND_FORM, CORE_OP, "+", LEVEL_ATOM, {{0}}},
    [FORM_SUBTRACT] = {KIND_FORM, CORE_OP, "-", LEVEL_ATOM, {{0}}},
    [FORM_MULTIPLY] = {KIND_FORM, CORE_OP, "*", LEVEL_ATOM, {{0}}},
    [FORM_DIVIDE] = {KIND_FORM, CORE_OP, "/", LEVEL_ATOM, {{0}}},
    [FORM_REMAINDER] = {KIND_FORM, CORE_OP, "%", LEVEL_ATOM, {{0}}},
    [FORM_EQUAL] = {KIND_FORM, CORE_REL, "=", LEVEL_ATOM, {{0}}},
    [FORM_UNEQUAL] = {KIND_FORM, CORE_REL, "≠", LEVEL_ATOM, {{0}}},
    [FORM_AT_MOST] = {KIND_FORM, CORE_REL, "≤", LEVEL_ATOM, {{0}}},
    [FORM_LESS] = {KIND_FORM, CORE_REL, "<", LEVEL_ATOM, {{0}}},
    [FORM_AT_LEAST] = {KIND_FORM, CORE_REL, "≥", LEVEL_ATOM, {{0}}},
    [FORM_GREATER] = {KIND_FORM, CORE_REL, ">", LEVEL_ATOM, {{0}}},
    [FORM_TRUE] = {KIND_FORM, CORE_BOOL, "tt", LEVEL_ATOM, {{0}}},
    [FORM_FALSE] = {KIND_FORM, CORE_BOOL, "ff", LEVEL_ATOM, {{0}}},
    [FORM_ARITHMETIC] = {KIND_FORM, CORE_AEXP, "0 1 2", LEVEL_SUM,
        {{CORE_AEXP, LEVEL_SUM}, {CORE_OP, LEVEL_ANY}, {CORE_AEXP, LEVEL_PRODUCT}}},
    [FORM_MINUS] = {KIND_FORM, CORE_AEXP, "-·0", LEVEL_PREFIX, {{CORE_AEXP, LEVEL_ATOM}}},
    [FORM_COMPARISON] = {KIND_FORM, CORE_BEXP, "0 1 2", LEVEL_COMPARISON,
        {{CORE_AEXP, LEVEL_SUM}, {CORE_REL, LEVEL_ANY}, {CORE_AEXP, LEVEL_SUM}}},
    [FORM_NOT] = {KIND_FORM, CORE_BEXP, "¬·0", LEVEL_PREFIX, {{CORE_BEXP, LEVEL_PREFIX}}},
    [FORM_AND] = {KIND_FORM, CORE_BEXP, "0 ∧ 1", LEVEL_AND, {{CORE_BEXP, LEVEL_AND}, {CORE_BEXP, LEVEL_NOT}}},
    [FORM_OR] = {KIND_FORM, CORE_BEXP, "0 ∨ 1", LEVEL_OR, {{CORE_BEXP, LEVEL_OR}, {CORE_BEXP, LEVEL_AND}}},
    [FORM_ASSIGN] = {KIND_FORM, CORE_STM, "0 := 1", LEVEL_PREFIX, {{CORE_VAR, LEVEL_ANY}, {CORE_AEXP, LEVEL_ANY}}},
    [FORM_SKIP] = {KIND_FORM, CORE_STM, "skip", LEVEL_ATOM, {{0}}},
    [FORM_SEQUENCE] = {KIND_FORM, CORE_STM, "0·; 1", LEVEL_SEQUENCE,
        {{CORE_STM, LEVEL_COMPOUND}, {CORE_STM, LEVEL_SEQUENCE}}},
    [FORM_IF] = {KIND_FORM, CORE_STM, "if 0 then 1 else 2", LEVEL_COMPOUND,
        {{CORE_BEXP, LEVEL_ANY}, {CORE_STM, LEVEL_PREFIX}, {CORE_STM, LEVEL_COMPOUND}}},
    [FORM_WHILE] = {KIND_FORM, CORE_STM, "while 0 do 1", LEVEL_COMPOUND,
        {{CORE_BEXP, LEVEL_ANY}, {CORE_STM, LEVEL_COMPOUND}}},
    [META_CALCULATE] = {KIND_CALCULATE, CORE_INT, "0 1 2", LEVEL_SUM,
        {{CORE_INT, LEVEL_SUM}, {CORE_OP, LEVEL_ANY}, {CORE_INT, LEVEL_PRODUCT}}},
    [META_NEGATE] = {KIND_NEGATE, CORE_INT, "-·0", LEVEL_PREFIX, {{CORE_INT, LEVEL_PREFIX}}},
    [META_COMPARE] = {KIND_COMPARE, CORE_BOOL, "0 1 2", LEVEL_COMPARISON,
        {{CORE_INT, LEVEL_ANY}, {CORE_REL, LEVEL_ANY}, {CORE_INT, LEVEL_ANY}}},
    [META_NOT] = {KIND_NOT, CORE_BOOL, "¬·0", LEVEL_PREFIX, {{CORE_BOOL, LEVEL_PREFIX}}},
    [META_AND] = {KIND_AND, CORE_BOOL, "0 ∧ 1", LEVEL_AND, {{CORE_BOOL, LEVEL_AND}, {CORE_BOOL, LEVEL_NOT}}},
    [META_OR] = {KIND_OR, CORE_BOOL, "0 ∨ 1", LEVEL_OR, {{CORE_BOOL, LEVEL_OR}, {CORE_BOOL, LEVEL_AND}}},
    [META_MEMBER] = {KIND_MEMBER, CORE_BOOL, "0 ∈ 1", LEVEL_COMPARISON,
        {{CORE_INT, LEVEL_DECLARED}, {CORE_INT, LEVEL_PREFIX}}},
    [META_NOT_MEMBER] = {KIND_NOT_MEMBER, CORE_BOOL, "0 ∉ 1", LEVEL_COMPARISON,
        {{CORE_INT, LEVEL_DECLARED}, {CORE_INT, LEVEL_PREFIX}}},
};
// clang-format on

// Gives a constructor its built-in notation, with every hole at LEVEL_ANY.
static Notation *add_notation(Arena *arena, Constructor *constructor, const char *spelling, Level level) {
    static const char joint[] = "·";
    Notation *notation = ARENA_NEW(arena, Notation);
    *notation = (Notation){.level = level, .is_built_in = true};
    for (bool spaced = false; *spelling;) {
        size_t length = 0;
        while (spelling[length] && spelling[length] != ' ' && !text_starts_with(spelling + length, joint)) {
            length++;
        }
        const bool is_hole = *spelling >= '0' && *spelling <= '9';
        const char *text = arena_copy_text(arena, spelling, length);
        VECTOR_PUSH(arena, notation->items,
                    (NotationItem){is_hole ? *spelling - '0' : NO_HOLE, text, LEVEL_ANY, spaced});
        constructor->arity += is_hole;
        spelling += length;
        spaced = *spelling == ' ';
        spelling += spaced ? 1 : *spelling ? strlen(joint) : 0;
    }
    constructor->notation = notation;
    return notation;
}

static void add_core_form(Signature *signature, const BuiltInForm *form) {
    Constructor *constructor = signature_add_constructor(signature, form->kind, signature_sort(signature, form->sort));
    const Notation *notation = add_notation(signature->arena, constructor, form->notation, form->level);
    for (size_t index = 0; index < notation->items.count; index++) {
        NotationItem *item = &notation->items.items[index];
        if (item->hole != NO_HOLE) {
            constructor->holes[item->hole] = signature_sort(signature, form->holes[item->hole].sort);
            item->level = form->holes[item->hole].level;
        }
    }
    VECTOR_PUSH(signature->arena, signature->sorts.items[form->sort]->forms, constructor);
}

static const Constructor *add_text_judgement(Signature *signature, const char *spelling) {
    Constructor *form = signature_add_constructor(signature, KIND_JUDGEMENT, NULL);
    add_notation(signature->arena, form, spelling, LEVEL_ATOM);
    form->holes[0] = form->holes[1] = signature_sort(signature, CORE_VAR);
    form->outputs = form->arity > 1 ? 2 : 0;
    return form;
}

Signature *signature_create(Arena *arena) {
    static const char *const names[CORE_SORT_COUNT][2] = {
        [CORE_INT] = {"Int", "an integer"},
        [CORE_BOOL] = {"Bool", "a truth value"},
        [CORE_VAR] = {"Var", "a variable"},
        [CORE_OP] = {"Op", "an arithmetic operator"},
        [CORE_REL] = {"Rel", "a comparison operator"},
        [CORE_AEXP] = {"Aexp", "an arithmetic expression"},
        [CORE_BEXP] = {"Bexp", "a Boolean expression"},
        [CORE_STM] = {"Stm", "a statement"},
        [CORE_STATE] = {"State", "a state"},
    };
    Signature *signature = ARENA_NEW(arena, Signature);
    signature->arena = arena;
    for (size_t index = 0; index < CORE_SORT_COUNT; index++) {
        signature_add_sort(signature, names[index][0])->description = names[index][1];
    }
    for (size_t index = 0; index < CORE_FORM_COUNT; index++) {
        add_core_form(signature, &core_forms[index]);
    }
    Sort **sorts = signature->sorts.items;
    signature->keys = signature_add_constructor(signature, KIND_KEYS, sorts[CORE_STATE]);
    sorts[CORE_STM]->unknown = signature_add_constructor(signature, KIND_NAME, sorts[CORE_STM]);
    sorts[CORE_BEXP]->unknown = signature_add_constructor(signature, KIND_NAME, sorts[CORE_BEXP]);
    signature->text = signature_add_constructor(signature, KIND_TEXT, sorts[CORE_VAR]);
    signature->text_judgement = add_text_judgement(signature, "0");
    signature->text_step = add_text_judgement(signature, "0 ⇒ 1");
    sorts[CORE_INT]->kind = SORT_INTEGERS;
    sorts[CORE_INT]->literal = signature_add_constructor(signature, KIND_NUMBER, sorts[CORE_INT]);
    signature_make_names(signature, sorts[CORE_VAR]);
    signature_make_map(signature, sorts[CORE_STATE], sorts[CORE_VAR], sorts[CORE_INT]);
    signature_include(signature, sorts[CORE_AEXP], sorts[CORE_INT]);
    signature_include(signature, sorts[CORE_AEXP], sorts[CORE_VAR]);
    signature_include(signature, sorts[CORE_BEXP], sorts[CORE_BOOL]);
    return signature;
}

Sort *signature_add_sort(Signature *signature, const char *name) {
    if (signature->sorts.count == SIGNATURE_MAX_SORTS) {
        return NULL;
    }
    Sort *sort = ARENA_NEW(signature->arena, Sort);
    sort->name = name;
    sort->description = arena_format(signature->arena, "a term of sort %s", name);
    sort->bit = sort->members = UINT64_C(1) << signature->sorts.count;
    VECTOR_PUSH(signature->arena, signature->sorts, sort);
    return sort;
}

Sort *signature_find_sort(const Signature *signature, const char *name) {
    for (size_t index = 0; index < signature->sorts.count; index++) {
        if (text_equal(signature->sorts.items[index]->name, name)) {
            return signature->sorts.items[index];
        }
    }
    return NULL;
}

void signature_include(Signature *signature, Sort *sort, const Sort *part) {
    for (size_t index = 0; index < signature->sorts.count; index++) {
        if (sort_includes(signature->sorts.items[index], sort)) {
            signature->sorts.items[index]->members |= part->members;
        }
    }
}

void signature_make_names(Signature *signature, Sort *sort) {
    sort->kind = SORT_NAMES;
    sort->literal = signature_add_constructor(signature, KIND_NAME, sort);
}

static Constructor *add_operation(Signature *signature, Kind kind, const Sort *result, const char *spelling) {
    Constructor *constructor = signature_add_constructor(signature, kind, result);
    const Notation *notation = add_notation(signature->arena, constructor, spelling, LEVEL_ATOM);
    notation->items.items[0].level = LEVEL_ATOM; // it matters where the collection comes first
    return constructor;
}

void signature_make_map(Signature *signature, Sort *sort, const Sort *key, const Sort *element) {
    sort->kind = SORT_MAP;
    sort->key = key;
    sort->element = element;
    sort->literal = signature_add_constructor(signature, KIND_MAP, sort);
    sort->combine = add_operation(signature, KIND_UPDATE, sort, "0·[·1 ↦ 2·]");
    sort->lookup = add_operation(signature, KIND_LOOKUP, element, "0·(·1·)");
    sort->domain = add_operation(signature, KIND_DOMAIN, sort, "dom·(·0·)");
    Constructor *remove = add_operation(signature, KIND_REMOVE, sort, "0 ∖ 1");
    remove->notation->level = LEVEL_SUM;
    sort->remove = remove;
}

void signature_make_list(Signature *signature, Sort *sort, const Sort *element, const char *separator) {
    sort->kind = SORT_LIST;
    sort->element = element;
    sort->separator = separator;
    sort->literal = signature_add_constructor(signature, KIND_CONS, sort);
    sort->empty = signature_add_constructor(signature, KIND_EMPTY, sort);
    sort->combine = signature_add_constructor(signature, KIND_APPEND, sort);
    sort->domain = add_operation(signature, KIND_DOMAIN, sort, "dom·(·0·)");
    sort->free = add_operation(signature, KIND_FREE, sort, "FV·(·0·)");
}

Constructor *signature_add_constructor(Signature *signature, Kind kind, const Sort *sort) {
    Constructor *constructor = ARENA_NEW(signature->arena, Constructor);
    *constructor = (Constructor){
        .kind = kind, .index = signature->constructors.count, .sort = sort, .binder = NO_HOLE, .binder_scope = NO_HOLE};
    VECTOR_PUSH(signature->arena, signature->constructors, constructor);
    return constructor;
}
