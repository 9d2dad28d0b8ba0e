#include "syntax/printer.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/lexer.h"
#include "term/map.h"
#include "term/number.h"

// A line is best broken after punctuation or before an arrow, then before a keyword, and in an outer term first.
enum { PENALTY_CLAUSE = 1, PENALTY_KEYWORD = 2, PENALTY_OTHER = 4, PENALTY_PER_LEVEL = 2 };

enum { USUAL_ATOMS = 128 };

typedef struct {
    Arena *arena;
    PrintStyle style;
    Phrase phrase;
    size_t depth, indentation;
    bool space_due, break_due, line_due, in_output;
} Printer;

static void print_term(Printer *printer, const Term *term, const Sort *sort, Level level);

static void emit(Printer *printer, Atom atom) {
    const Atom *before = printer->phrase.count ? &VECTOR_LAST(printer->phrase) : NULL;
    atom.spaced = before && printer->space_due && before->symbol_class != CLASS_OPEN;
    atom.is_output = printer->in_output;
    if (before && (atom.spaced || printer->break_due)) {
        const bool ends_clause =
            before->symbol_class == CLASS_PUNCTUATION || atom.symbol_class == CLASS_ARROW || printer->break_due;
        const size_t penalty = PENALTY_PER_LEVEL * printer->depth + (ends_clause                 ? PENALTY_CLAUSE
                                                                     : atom.kind == ATOM_KEYWORD ? PENALTY_KEYWORD
                                                                                                 : PENALTY_OTHER);
        atom.penalty = penalty < UINT16_MAX ? (uint16_t)penalty : UINT16_MAX;
    }
    if (printer->line_due) {
        atom.new_line = printer->indentation < UINT8_MAX ? (uint8_t)(printer->indentation + 1) : UINT8_MAX;
    }
    printer->space_due = printer->break_due = printer->line_due = false;
    VECTOR_PUSH(printer->arena, printer->phrase, atom);
}

static void emit_symbol(Printer *printer, const char *text) {
    emit(printer, phrase_symbol(printer->arena, text));
}

static void emit_spaced_symbol(Printer *printer, const char *text) {
    printer->space_due = true;
    emit_symbol(printer, text);
    printer->space_due = true;
}

// An operator with no space around it, as in PUSH-1 or -x, is set as tightly as a letter.
static void emit_tight_symbol(Printer *printer, const char *text) {
    Atom atom = phrase_symbol(printer->arena, text);
    if (atom.symbol_class == CLASS_BINARY || atom.symbol_class == CLASS_RELATION) {
        atom.symbol_class = CLASS_ORDINARY;
    }
    emit(printer, atom);
}

static Atom atom_with_primes(Arena *arena, AtomKind kind, const char *text) {
    Atom atom = {.text = text, .kind = (uint8_t)kind};
    size_t length = strlen(text);
    for (; length > 0 && text[length - 1] == '\'' && atom.primes < UINT8_MAX; length--) {
        atom.primes++;
    }
    atom.text = atom.primes ? arena_copy_text(arena, text, length) : text;
    return atom;
}

static void print_variable(Printer *printer, const char *name) {
    static const char subscript_start[] = "\xE2\x82"; // ₀ to ₉ are these two bytes, then 0x80 to 0x89
    Atom atom = atom_with_primes(printer->arena, ATOM_VARIABLE, name);
    const char *first = strstr(atom.text, subscript_start);
    Buffer digits = {.arena = printer->arena};
    const char *rest = first;
    for (; rest && text_starts_with(rest, subscript_start); rest += 3) {
        buffer_add_character(&digits, '0' + ((unsigned char)rest[2] & 0xFU));
    }
    if (rest && !*rest) {
        atom.subscript = buffer_text(&digits);
        atom.text = arena_copy_text(printer->arena, atom.text, (size_t)(first - atom.text));
    }
    emit(printer, atom);
}

// `env_P1'` has the subscript P1, and `s0` the subscript 0.
static void print_letter(Printer *printer, const char *spelling) {
    Atom atom = atom_with_primes(printer->arena, ATOM_LETTER, spelling);
    const size_t length = strcspn(atom.text, "_0123456789");
    if (length > 0 && atom.text[length]) {
        atom.subscript = atom.text + length + (atom.text[length] == '_');
        atom.text = arena_copy_text(printer->arena, atom.text, length);
    }
    emit(printer, atom);
}

static void print_number(Printer *printer, const Term *number) {
    const char *digits = number_text(printer->arena, number);
    if (*digits == '-') {
        emit_tight_symbol(printer, "-");
        digits++;
    }
    emit(printer, (Atom){.text = digits, .kind = ATOM_NUMBER});
}

static const Abbreviation *name_of(const Printer *printer, const Term *term) {
    return printer->style.names && term != printer->style.spelt ? table_get(printer->style.names, term, 0) : NULL;
}

static void print_entry(Printer *printer, const Term *map, size_t index) {
    print_term(printer, map_key(map, index), term_sort(map)->key, LEVEL_ANY);
    printer->depth += 2;
    emit_spaced_symbol(printer, "↦");
    print_term(printer, map_value(map, index), term_sort(map)->element, LEVEL_ANY);
    printer->depth -= 2;
}

static bool extends(const Term *map, const Term *origin) {
    if (!origin || origin == map || origin->constructor != map->constructor || map_base(origin) != map_base(map)) {
        return false;
    }
    for (size_t index = 0; index < map_count(origin) && map->children[MAP_KEYS] != origin->children[MAP_KEYS];
         index++) {
        if (!map_find(map, map_key(origin, index))) {
            return false;
        }
    }
    return true;
}

static void print_map(Printer *printer, const Term *map) {
    const Term *origin = printer->style.origin;
    if (extends(map, origin)) {
        print_term(printer, origin, term_sort(map), LEVEL_ATOM);
        const bool is_aligned = map->children[MAP_KEYS] == origin->children[MAP_KEYS];
        for (size_t index = 0; index < map_count(map); index++) {
            if (map_value(map, index) !=
                (is_aligned ? map_value(origin, index) : map_find(origin, map_key(map, index)))) {
                printer->break_due = text_equal(VECTOR_LAST(printer->phrase).text, "]");
                emit_symbol(printer, "[");
                print_entry(printer, map, index);
                emit_symbol(printer, "]");
            }
        }
        return;
    }
    if (map_base(map) && term_kind(map_base(map)) == KIND_NAME) {
        print_letter(printer, term_text(map_base(map)));
        if (map_count(map) == 0) {
            return;
        }
    }
    emit_symbol(printer, "[");
    for (size_t index = 0; index < map_count(map); index++) {
        if (index > 0) {
            emit_symbol(printer, ",");
            printer->space_due = true;
        }
        print_entry(printer, map, index);
    }
    emit_symbol(printer, "]");
}

static bool is_list_cell(const Term *term) {
    return term_kind(term) == KIND_CONS || term_kind(term) == KIND_APPEND;
}

static void print_list(Printer *printer, const Term *list) {
    const Sort *sort = term_sort(list);
    const bool is_loose = text_is_among(sort->separator, ", ;");
    for (;;) {
        const bool is_element = term_kind(list) == KIND_CONS;
        print_term(printer, list->children[0], is_element ? sort->element : sort, is_loose ? LEVEL_ANY : LEVEL_PREFIX);
        list = list->children[1];
        if (term_kind(list) == KIND_EMPTY) {
            return;
        }
        emit_tight_symbol(printer, sort->separator);
        printer->space_due = is_loose;
        printer->break_due = true;
        if (!is_list_cell(list) || name_of(printer, list)) {
            print_term(printer, list, sort, LEVEL_ANY);
            return;
        }
    }
}

static bool is_arithmetic(const Term *term) {
    return term_is(term, FORM_ARITHMETIC) || term_is(term, META_CALCULATE);
}

static Level level_of(const Term *term) {
    if (is_arithmetic(term)) {
        const Term *operation = term->children[1];
        const bool multiplies =
            term_is(operation, FORM_MULTIPLY) || term_is(operation, FORM_DIVIDE) || term_is(operation, FORM_REMAINDER);
        return multiplies ? LEVEL_PRODUCT : LEVEL_SUM;
    }
    if (term_kind(term) == KIND_NUMBER) {
        return number_sign(term) < 0 ? LEVEL_PREFIX : LEVEL_ATOM;
    }
    if (is_list_cell(term)) {
        return term_kind(term->children[1]) == KIND_EMPTY ? LEVEL_PREFIX : LEVEL_SEQUENCE;
    }
    return term->constructor->notation ? term->constructor->notation->level : LEVEL_ATOM;
}

// Brackets that the grammar does not need but a reader does, and those that arithmetic needs.
static Level hole_level(const Term *term, const NotationItem *item) {
    const Term *child = term->children[item->hole];
    if (!child) {
        return item->level;
    }
    if (is_arithmetic(term) && item->hole != 1) {
        return level_of(term) + (item->hole == 2);
    }
    if ((term_is(term, FORM_MINUS) || term_is(term, META_NEGATE)) && term_kind(child) == KIND_NUMBER) {
        return LEVEL_ATOM + 1; // -(3) is a negation, and -3 a numeral
    }
    if (term_is(term, META_COMPARE) && sort_is(term_sort(child), CORE_BOOL)) {
        return LEVEL_PREFIX;
    }
    const bool is_operand = item->level > LEVEL_DECLARED && item->level < LEVEL_OR;
    if (is_operand && sort_is(term_sort(child), CORE_STM) && child->constructor != term->constructor) {
        return LEVEL_PREFIX;
    }
    return item->level;
}

// Empty declarations are left out, as in `begin var x := 1; S end`, unless nothing else shows the form.
static bool omits_empty_parts(const Term *term) {
    const Constructor *form = term->constructor;
    if (form->kind != KIND_FORM) {
        return false;
    }
    for (size_t hole = 0; hole < term->count; hole++) {
        if (form->holes[hole]->empty && form->holes[hole]->kind != SORT_LIST &&
            (form->holes[hole] == form->sort || term_kind(term->children[hole]) != KIND_EMPTY)) {
            return true;
        }
    }
    return false;
}

static void print_literal(Printer *printer, const Constructor *form, size_t index) {
    const Notation *notation = form->notation;
    const NotationItem *item = &notation->items.items[index];
    const NotationItem *next = index + 1 < notation->items.count ? item + 1 : NULL;
    const char *rest = item->text;
    if (unicode_is_digit((unsigned char)*rest)) {
        emit(printer, (Atom){.text = item->text, .kind = ATOM_NUMBER});
    } else if (unicode_is_letter(unicode_next(&rest))) {
        const bool is_capitals = item->text[strspn(item->text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")] == '\0';
        const AtomKind kind = symbol_greek_name(item->text)                        ? ATOM_LETTER
                              : is_capitals && next && text_equal(next->text, "⟦") ? ATOM_MEANING
                              : is_capitals || constructor_computes(form)          ? ATOM_CONSTANT
                                                                                   : ATOM_KEYWORD;
        const char *underscore = kind == ATOM_CONSTANT ? strchr(item->text + 1, '_') : NULL;
        const char *text =
            underscore ? arena_copy_text(printer->arena, item->text, (size_t)(underscore - item->text)) : item->text;
        emit(printer, (Atom){.text = text, .subscript = underscore ? underscore + 1 : NULL, .kind = (uint8_t)kind});
    } else if (text_equal(item->text, "-") && index > 0 && !item->spaced && item[-1].hole == NO_HOLE) {
        emit(printer, (Atom){.text = "-", .kind = ATOM_CONSTANT}); // a hyphen, as in PUSH-1
    } else if (notation->items.count == 1 ? printer->space_due : item->spaced || (index == 0 && next->spaced)) {
        emit_symbol(printer, item->text);
    } else {
        emit_tight_symbol(printer, item->text);
    }
    printer->line_due = printer->style.is_listing && text_equal(item->text, ";");
}

static void print_hole(Printer *printer, const Term *term, const NotationItem *item, bool is_last) {
    const Term *child = term->children[item->hole];
    const Sort *sort = term->constructor->holes[item->hole];
    const Level level = hole_level(term, item);
    const bool is_block =
        printer->style.is_listing && !term_is(term, FORM_SEQUENCE) && sort != NULL &&
        (term_is(child, FORM_SEQUENCE) || (omits_empty_parts(term) && sort_is(term_sort(term), CORE_STM)));
    if (!is_block) {
        // The rest of a sequence is no deeper than its start.
        const bool is_tail =
            is_last && child && child->constructor == term->constructor && term_is(term, FORM_SEQUENCE);
        printer->depth -= is_tail;
        print_term(printer, child, sort, level);
        printer->depth += is_tail;
        return;
    }
    const bool is_bracketed = level_of(child) < level;
    if (is_bracketed) {
        emit_symbol(printer, "(");
    }
    printer->indentation++;
    printer->line_due = true;
    print_term(printer, child, sort, LEVEL_ANY);
    printer->indentation--;
    printer->line_due = true;
    if (is_bracketed) {
        emit_symbol(printer, ")");
    }
}

static void print_form(Printer *printer, const Term *term) {
    const Constructor *form = term->constructor;
    const Notation *notation = form->notation;
    const bool omits_empty = omits_empty_parts(term);
    for (size_t index = 0; index < notation->items.count; index++) {
        const NotationItem *item = &notation->items.items[index];
        const Term *child = item->hole == NO_HOLE ? NULL : term->children[item->hole];
        const bool is_context =
            index == 0 && form->kind == KIND_JUDGEMENT && notation->items.count > 1 && text_equal(item[1].text, "⊢");
        if (child && term_kind(child) == KIND_EMPTY && (omits_empty || is_context)) {
            continue;
        }
        printer->space_due |= item->spaced;
        if (item->hole == NO_HOLE) {
            print_literal(printer, form, index);
            continue;
        }
        const bool outer = printer->in_output;
        printer->in_output |= constructor_is_output(form, (size_t)item->hole);
        print_hole(printer, term, item, index + 1 == notation->items.count);
        printer->in_output = outer;
    }
}

static const char *with_signs(Arena *arena, const char *word) {
    Buffer text = {.arena = arena};
    while (*word) {
        const bool is_comma = text_starts_with(word, LEXER_COMMA);
        const bool is_minus = text_starts_with(word, LEXER_MINUS);
        buffer_add_bytes(&text, is_comma ? "," : is_minus ? "-" : word, 1);
        word += is_comma ? strlen(LEXER_COMMA) : is_minus ? strlen(LEXER_MINUS) : 1;
    }
    return buffer_text(&text);
}

static void print_written_word(Printer *printer, const char *word) {
    word = with_signs(printer->arena, word);
    const char *rest = word;
    const uint32_t first = unicode_next(&rest);
    if (lexer_is_reserved(word) ||
        text_is_among(word, "abort repeat until for to begin end var proc is call par protect tt ff")) {
        emit(printer, (Atom){.text = word, .kind = ATOM_KEYWORD});
    } else if (strpbrk(word, "_0123456789") &&
               (first >= 0x80 || !unicode_is_letter((unsigned char)*rest) || *rest == '_')) {
        print_letter(printer, word);
    } else {
        print_variable(printer, word);
    }
}

// In ASCII, `<S, s>` has angle brackets, and an arrow inside a state is ↦.
static void mend_ascii(const TokenList *tokens) {
    Token *opener = NULL;
    size_t depth = 0;
    for (Token *token = tokens->items; token->kind != TOKEN_END; token++) {
        depth += text_equal(token->text, "[");
        depth -= text_equal(token->text, "]") && depth > 0;
        if (depth > 0) {
            token->text = text_equal(token->text, "→") ? "↦" : token->text;
        } else if (text_equal(token->text, "<") && (token == tokens->items || symbol_is_arrow(token[-1].text))) {
            opener = token;
        } else if (opener && text_equal(token->text, ">") &&
                   (token[1].kind == TOKEN_END || symbol_is_arrow(token[1].text))) {
            opener->text = "⟨";
            token->text = "⟩";
            opener = NULL;
        }
    }
}

// Text keeps its words and brackets, and is spaced as a formula.
static void print_text(Printer *printer, const char *text) {
    const Source source = {"", text, strlen(text)};
    const TokenList tokens =
        lexer_scan(&(Diagnostics){.arena = printer->arena}, (Span){&source, 0, source.length}, false);
    mend_ascii(&tokens);
    for (const Token *token = tokens.items; token->kind != TOKEN_END; token++) {
        const SymbolClass class = (SymbolClass)phrase_symbol(printer->arena, token->text).symbol_class;
        const bool is_first = token == tokens.items;
        const bool is_sign = text_equal(token->text, "-") &&
                             (is_first || (token[-1].kind == TOKEN_SYMBOL && !text_is_among(token[-1].text, ") ]")));
        const bool compares =
            !is_first && token[-1].kind <= TOKEN_NUMBER && token[1].kind <= TOKEN_NUMBER && *token->text != '^';
        const bool is_tight =
            is_sign || (text_is_among(token->text, "< > ^") && !(token->spaced && token[1].spaced) && !compares);
        printer->space_due |=
            token->spaced && class != CLASS_CLOSE && class != CLASS_PUNCTUATION && !text_is_among(token->text, "[ ⟦");
        printer->depth += class == CLASS_OPEN;
        printer->depth -= class == CLASS_CLOSE && printer->depth > 0;
        if (token->kind == TOKEN_WORD) {
            print_written_word(printer, token->text);
        } else if (token->kind == TOKEN_NUMBER) {
            emit(printer, (Atom){.text = token->text, .kind = ATOM_NUMBER});
        } else if (!is_tight && class >= CLASS_BINARY && class <= CLASS_ARROW) {
            emit_spaced_symbol(printer, token->text);
        } else {
            emit_tight_symbol(printer, token->text);
            printer->space_due = class == CLASS_PUNCTUATION;
        }
    }
}

static void print_bare(Printer *printer, const Term *term, const Sort *sort) {
    if (term_kind(term) == KIND_NUMBER) {
        print_number(printer, term);
    } else if (term_kind(term) == KIND_TEXT) {
        const size_t depth = printer->depth;
        print_text(printer, term_text(term));
        printer->depth = depth;
    } else if (term_kind(term) == KIND_NAME) {
        print_variable(printer, term_text(term));
    } else if (term_kind(term) == KIND_METAVARIABLE) {
        print_letter(printer, arena_format(printer->arena, "%s%s", term->constructor->shown, term_text(term)));
    } else if (term_kind(term) == KIND_MAP) {
        print_map(printer, term);
    } else if (term_kind(term) == KIND_EMPTY) {
        emit(printer, (Atom){.text = "ε", .kind = ATOM_LETTER});
    } else if (is_list_cell(term)) {
        print_list(printer, term);
    } else if (sort_is(sort, CORE_BEXP) && (term_is(term, FORM_TRUE) || term_is(term, FORM_FALSE))) {
        emit(printer, (Atom){.text = term_is(term, FORM_TRUE) ? "true" : "false", .kind = ATOM_KEYWORD});
    } else {
        print_form(printer, term);
    }
}

// Two signs in a row are hard to read: x - (-1), PUSH-(-1).
static bool doubles_sign(const Printer *printer, const Term *term) {
    const bool is_signed = term_is(term, FORM_MINUS) || term_is(term, META_NEGATE) ||
                           (term_kind(term) == KIND_NUMBER && number_sign(term) < 0);
    return is_signed && printer->phrase.count && text_is_among(VECTOR_LAST(printer->phrase).text, "+ - * / %");
}

static void print_term(Printer *printer, const Term *term, const Sort *sort, Level level) {
    if (!term) {
        emit_symbol(printer, "?");
        return;
    }
    const Abbreviation *name = name_of(printer, term);
    printer->depth++;
    if (name) {
        emit(printer, (Atom){.text = name->stem, .subscript = name->subscript, .name = name, .kind = ATOM_LETTER});
    } else if (level_of(term) < level || doubles_sign(printer, term)) {
        emit_symbol(printer, "(");
        print_bare(printer, term, sort);
        emit_symbol(printer, ")");
    } else {
        print_bare(printer, term, sort);
    }
    printer->depth--;
}

Phrase printer_phrase(Arena *arena, const Term *term, const PrintStyle *style) {
    // A page holds very many short phrases, so these are built on the stack and kept at their exact size.
    Atom usual[USUAL_ATOMS];
    Printer printer = {.arena = arena, .style = style ? *style : (PrintStyle){0}, .phrase = {usual, 0, USUAL_ATOMS}};
    print_term(&printer, term, printer.style.sort, LEVEL_ANY);
    const size_t count = printer.phrase.count;
    if (count <= USUAL_ATOMS) {
        return (Phrase){arena_resize(arena, usual, count * sizeof(Atom), count * sizeof(Atom)), count, count};
    }
    return printer.phrase;
}

const char *printer_text(Arena *arena, const Term *term) {
    const Phrase phrase = printer_phrase(arena, term, NULL);
    return phrase_text(arena, &phrase, SPELL_UNICODE);
}

const char *printer_form_text(Arena *arena, const Constructor *form) {
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < form->notation->items.count; index++) {
        const NotationItem *item = &form->notation->items.items[index];
        buffer_add(&text, item->spaced ? " " : "");
        buffer_add(&text, item->hole != NO_HOLE && form->notation->is_built_in ? "…" : item->text);
    }
    return buffer_text(&text);
}
