// The usual TeX maths as MathML: symbols, fonts, scripts, fractions and arrays.
#include "handout/publish.h"

#include "base/text.h"
#include "base/unicode.h"
#include "read/tex_command.h"
#include "render/xml.h"

enum { MOST_DEPTH = 100 };

typedef struct {
    Diagnostics *diagnostics;
    const SheetMath *math;
    Arena *arena;
    const char *next;
    const char *font; // a class of the style sheet, or NULL
    size_t depth;
} Converter;

static const char *const symbols[][2] = {{"forall", "∀"},
                                         {"exists", "∃"},
                                         {"infty", "∞"},
                                         {"subseteq", "⊆"},
                                         {"subset", "⊂"},
                                         {"supseteq", "⊇"},
                                         {"cup", "∪"},
                                         {"cap", "∩"},
                                         {"sqsubseteq", "⊑"},
                                         {"sqcup", "⊔"},
                                         {"bigsqcup", "⨆"},
                                         {"bigcup", "⋃"},
                                         {"sum", "∑"},
                                         {"prod", "∏"},
                                         {"top", "⊤"},
                                         {"bot", "⊥"},
                                         {"models", "⊨"},
                                         {"iff", "⟺"},
                                         {"Leftrightarrow", "⇔"},
                                         {"leftrightarrow", "↔"},
                                         {"hookrightarrow", "↪"},
                                         {"rightharpoonup", "⇀"},
                                         {"Leftarrow", "⇐"},
                                         {"setminus", "∖"},
                                         {"approx", "≈"},
                                         {"sim", "∼"},
                                         {"simeq", "≃"},
                                         {"cong", "≅"},
                                         {"equiv", "≡"},
                                         {"pm", "±"},
                                         {"div", "÷"},
                                         {"cdot", "⋅"},
                                         {"times", "×"},
                                         {"circ", "∘"},
                                         {"oplus", "⊕"},
                                         {"mid", "∣"},
                                         {"cdots", "⋯"},
                                         {"ldots", "…"},
                                         {"lfloor", "⌊"},
                                         {"rfloor", "⌋"},
                                         {"lceil", "⌈"},
                                         {"rceil", "⌉"},
                                         {"triangleq", "≜"},
                                         {"prime", "′"},
                                         {"uparrow", "↑"},
                                         {"downarrow", "↓"},
                                         {"Uparrow", "⇑"},
                                         {"ell", "ℓ"},
                                         {"bmod", "mod"},
                                         {"star", "⋆"},
                                         {"ast", "∗"},
                                         {"implies", "⟹"},
                                         {"longrightarrow", "⟶"},
                                         {"emptyset", "∅"}};
static const char *const fonts[][2] = {
    {"mathbf boldsymbol bm textbf hkw", "bold"},
    {"mathit textit emph hvar", "italic"},
    {"mathtt texttt", "typewriter"},
    {"mathsf textsf", "sans"},
    {"mathcal mathscr hsem", "script"},
    {"mathbb", "double"},
    {"mathrm operatorname text textrm textnormal textsc mbox hconst hname", "roman"}};
static const char *const accents[][2] = {
    {"overline bar", "‾"}, {"hat widehat", "^"}, {"tilde widetilde", "~"}, {"vec", "→"}};
static const char *const spaces[][2] = {{",", "0.17em"}, {": >", "0.22em"}, {";", "0.28em"},
                                        {"quad", "1em"}, {"qquad", "2em"},  {"!", "0"}};

#define LOOK_UP(table, name) look_up(table, COUNT_OF(table), name)

static const char *look_up(const char *const table[][2], size_t count, const char *name) {
    for (size_t index = 0; index < count; index++) {
        if (text_is_among(name, table[index][0])) {
            return table[index][1];
        }
    }
    return NULL;
}

// Text becomes markup only here.
static const char *token(const Converter *converter, const char *element, const char *text) {
    Buffer markup = {.arena = converter->arena};
    Xml xml = xml_begin(&markup);
    xml_open(&xml, element);
    if (converter->font) {
        xml_attribute(&xml, "class", converter->font);
    }
    if (*element == 'm' && element[1] == 'i' && converter->font) {
        xml_attribute(&xml, "mathvariant", "normal");
    } else if (text_equal(element, "mo")) {
        xml_attribute(&xml, "stretchy", "false");
    }
    xml_text(&xml, text);
    xml_close(&xml);
    xml_finish(&xml);
    return buffer_text(&markup);
}

static const char *wrap(const Converter *converter, const char *element, const char *left, const char *right) {
    return arena_format(converter->arena, "<%s>%s%s</%s>", element, left, right, element);
}

static const char *take(Converter *converter, size_t length) {
    converter->next += length;
    return arena_copy_text(converter->arena, converter->next - length, length);
}

static size_t count_letters(const char *text) {
    size_t count = 0;
    while ((unsigned char)text[count] < 0x80 && unicode_is_letter((unsigned char)text[count]) && text[count] != '_') {
        count++;
    }
    return count;
}

static bool accept(Converter *converter, const char *text) {
    converter->next += strspn(converter->next, " \t\n");
    const bool is_there = text_starts_with(converter->next, text);
    converter->next += is_there ? strlen(text) : 0;
    return is_there;
}

// Unicode's script and double-struck capitals, some of which stand apart from the rest.
static const char *fancy_letter(const Converter *converter, char letter) {
    static const uint16_t script[26] = {
        [1] = 0x212C, [4] = 0x2130, 0x2131, 0, 0x210B, 0x2110, [11] = 0x2112, 0x2133, [17] = 0x211B};
    static const uint16_t doubled[26] = {[2] = 0x2102, [7] = 0x210D, [13] = 0x2115, 0,
                                         0x2119,       0x211A,       0x211D,        [25] = 0x2124};
    const bool is_script = text_equal(converter->font, "script");
    const uint32_t place = (uint32_t)(letter - 'A');
    const uint32_t apart = (is_script ? script : doubled)[place];
    Buffer text = {.arena = converter->arena};
    buffer_add_character(&text, apart ? apart : (is_script ? 0x1D49CU : 0x1D538U) + place);
    return buffer_text(&text);
}

static const char *read_row(Converter *converter);
static const char *read_atom(Converter *converter, bool is_single);

// The text between braces, as it stands.
static const char *read_text(Converter *converter) {
    Buffer text = {.arena = converter->arena};
    for (size_t depth = accept(converter, "{"); depth && *converter->next; converter->next++) {
        const bool is_escape = *converter->next == '\\' && converter->next[1] && !count_letters(converter->next + 1);
        converter->next += is_escape;
        depth += !is_escape && *converter->next == '{';
        depth -= !is_escape && *converter->next == '}';
        const bool is_space = strchr(" \n~", *converter->next) != NULL;
        buffer_add_bytes(&text, is_space ? "\u00A0" : converter->next,
                         is_space ? 2 : is_escape || !strchr("{}$", *converter->next));
    }
    return buffer_text(&text);
}

static const char *read_array(Converter *converter) {
    const char *name = read_text(converter);
    if (text_is_among(name, "array alignedat alignat alignat*")) {
        read_text(converter);
    }
    Buffer rows = {.arena = converter->arena};
    do {
        buffer_add(&rows, "<mtr>");
        do {
            buffer_add(&rows,
                       wrap(converter, "mtd", text_starts_with(name, "align") ? "<mi></mi>" : "", read_row(converter)));
        } while (accept(converter, "&"));
        buffer_add(&rows, "</mtr>");
    } while (accept(converter, "\\\\"));
    if (accept(converter, "\\end")) {
        read_text(converter);
    }
    const bool is_cases = text_equal(name, "cases");
    const bool is_round = text_equal(name, "pmatrix");
    return arena_format(converter->arena, "<mrow>%s<mtable class=\"%s\">%s</mtable>%s</mrow>",
                        is_cases   ? "<mo>{</mo>"
                        : is_round ? "<mo>(</mo>"
                                   : "",
                        text_starts_with(name, "align") ? "aligned"
                        : is_cases                      ? "cases"
                                                        : "array",
                        buffer_text(&rows), is_round ? "<mo>)</mo>" : "");
}

static const char *read_symbol(Converter *converter, const char *name, const char *start) {
    const char *text = LOOK_UP(symbols, name) ? LOOK_UP(symbols, name) : tex_command_text(converter->arena, name);
    if (text_is_among(name, "min max gcd log exp sin cos lim sup inf dom")) {
        return token(converter, "mo", name);
    }
    if (text) {
        return strchr(" \n", *text)
                   ? "<mspace width=\"0.3em\"/>"
                   : token(converter, symbol_greek_name(text) || text_is_among(text, "⊥ ⊤ ∞ ∅ ε") ? "mi" : "mo", text);
    }
    if (tex_command_arguments(name) && !*tex_command_arguments(name)) { // sizes and the like
        converter->next += text_is_among(name, "left right") && *converter->next == '.';
        return "<mrow></mrow>";
    }
    const Span span = converter->math->span;
    diagnostic_add(converter->diagnostics, SEVERITY_WARNING,
                   (Span){span.source, span.start + (size_t)(start - converter->math->tex),
                          span.start + (size_t)(converter->next - converter->math->tex)},
                   "\\%s is not known in HTML, so it is shown as it is written", name);
    return token(converter, "mtext", arena_format(converter->arena, "\\%s", name));
}

static const char *read_command(Converter *converter) {
    const char *start = converter->next++;
    const char *after = converter->next;
    if (*after) {
        unicode_next(&after);
    }
    const char *name = take(converter, count_letters(converter->next) ? count_letters(converter->next)
                                                                      : (size_t)(after - converter->next));
    if (LOOK_UP(fonts, name)) {
        const char *outer = converter->font;
        converter->font = LOOK_UP(fonts, name);
        const char *result = text_starts_with(name, "text") || text_is_among(name, "mbox emph")
                                 ? token(converter, "mtext", read_text(converter))
                                 : read_atom(converter, true);
        converter->font = outer;
        return result;
    }
    if (text_is_among(name, "frac dfrac tfrac cfrac overset stackrel underset")) {
        const char *first = read_atom(converter, true);
        const char *second = read_atom(converter, true);
        return strstr(name, "frac") ? wrap(converter, "mfrac", first, second)
                                    : wrap(converter, *name == 'u' ? "munder" : "mover", second, first);
    }
    if (text_is_among(name, "xrightarrow xRightarrow")) {
        return wrap(converter, "mover", name[1] == 'r' ? "<mo>→</mo>" : "<mo>⇒</mo>", read_atom(converter, true));
    }
    if (text_is_among(name, "sqrt mathrel mathbin mathop")) {
        return wrap(converter, *name == 's' ? "msqrt" : "mrow", read_atom(converter, true), "");
    }
    if (text_equal(name, "underline")) {
        return arena_format(converter->arena, "<mrow class=\"underlined\">%s</mrow>", read_atom(converter, true));
    }
    if (LOOK_UP(accents, name)) {
        return wrap(converter, "mover", read_atom(converter, true), wrap(converter, "mo", LOOK_UP(accents, name), ""));
    }
    if (LOOK_UP(spaces, name)) {
        return arena_format(converter->arena, "<mspace width=\"%s\"/>", LOOK_UP(spaces, name));
    }
    if (text_equal(name, "not") && accept(converter, "=")) {
        return token(converter, "mo", "≠");
    }
    return text_equal(name, "begin") ? read_array(converter) : read_symbol(converter, name, start);
}

static const char *read_characters(Converter *converter, bool is_single) {
    static const char *const joined[][2] = {{":=", ":="}, {"[\\![", "⟦"}, {"]\\!]", "⟧"},
                                            {"-", "−"},   {"*", "∗"},     {"~", "\u00A0"}};
    for (size_t index = 0; index < COUNT_OF(joined); index++) {
        if (accept(converter, joined[index][0])) {
            return token(converter, "mo", joined[index][1]);
        }
    }
    const char *after = converter->next;
    const uint32_t character = unicode_next(&after);
    if (unicode_is_digit(character)) {
        return token(converter, "mn", take(converter, is_single ? 1 : strspn(converter->next, "0123456789")));
    }
    if (converter->font && text_is_among(converter->font, "script double") && character >= 'A' && character <= 'Z') {
        return token(converter, "mi", fancy_letter(converter, *converter->next++));
    }
    const size_t word = converter->font && !is_single ? count_letters(converter->next) : 0;
    return token(converter, unicode_is_letter(character) ? "mi" : "mo",
                 take(converter, word ? word : (size_t)(after - converter->next)));
}

// Always one element. An argument without braces is a single character.
static const char *read_atom(Converter *converter, bool is_single) {
    const char *atom = "<mrow></mrow>";
    converter->depth++;
    if (converter->depth < MOST_DEPTH && accept(converter, "{")) {
        atom = wrap(converter, "mrow", read_row(converter), "");
        accept(converter, "}");
    } else if (converter->depth < MOST_DEPTH && *converter->next == '\\') {
        atom = read_command(converter);
    } else if (!strchr("}^_'", *converter->next)) {
        atom = read_characters(converter, is_single);
    }
    converter->depth--;
    return atom;
}

static const char *read_row(Converter *converter) {
    Buffer row = {.arena = converter->arena};
    while (accept(converter, "") && !strchr("}&", *converter->next) && !text_starts_with(converter->next, "\\\\") &&
           !text_starts_with(converter->next, "\\end{")) {
        const char *base = read_atom(converter, false);
        const char *below = "";
        const char *above = "";
        while (accept(converter, "") && *converter->next && strchr("_^'", *converter->next)) {
            const char mark = *converter->next++;
            const char **script = mark == '_' ? &below : mark == '^' ? &above : &base; // a prime is raised already
            *script = wrap(converter, "mrow", *script, mark == '\'' ? "<mi>′</mi>" : read_atom(converter, true));
        }
        const char *element = *below && *above ? "msubsup" : *below ? "msub" : "msup";
        buffer_add(&row, *below || *above
                             ? wrap(converter, element, base, arena_format(converter->arena, "%s%s", below, above))
                             : base);
    }
    return buffer_text(&row);
}

const char *publish_mathml(Diagnostics *diagnostics, const SheetMath *math) {
    Converter converter = {.diagnostics = diagnostics, .math = math, .arena = diagnostics->arena, .next = math->tex};
    Buffer markup = {.arena = converter.arena};
    buffer_format(&markup, "<math%s>%s", math->is_display ? " display=\"block\"" : "", read_row(&converter));
    if (*converter.next) {
        diagnostic_add(diagnostics, SEVERITY_WARNING, math->span,
                       "the end of this formula is shown as it is written; look for a stray } or &");
        buffer_add(&markup, token(&converter, "mtext", converter.next));
    }
    buffer_add(&markup, "</math>");
    return buffer_text(&markup);
}
