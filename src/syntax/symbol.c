#include "syntax/symbol.h"

#include "base/arena.h"
#include "base/text.h"
#include "base/unicode.h"

// The lexer and the parser deal with the ASCII spellings that need context: `<`, `>`, `[[`, `]]`, `<-` and words.
static const Symbol symbols[] = {
    {"(", CLASS_OPEN, "(", "(", NULL, ""},
    {")", CLASS_CLOSE, ")", ")", NULL, ""},
    {"[", CLASS_OPEN, "[", "[", NULL, ""},
    {"]", CLASS_CLOSE, "]", "]", NULL, ""},
    {",", CLASS_PUNCTUATION, ",", ",", NULL, ""},
    {";", CLASS_PUNCTUATION, ";", ";", NULL, "\u037E"},
    {"⟨", CLASS_OPEN, "<", "\\langle", "\\hopen", "\u2329 \u3008 ‹"},
    {"⟩", CLASS_CLOSE, ">", "\\rangle", "\\hclose", "\u232A \u3009 ›"},
    {":=", CLASS_RELATION, ":=", "\\mathrel{:=}", "\\hgets", ":= ≔ ⩴ ∶= \\coloneqq"},
    {"↦", CLASS_RELATION, "|->", "\\mapsto", "\\hmapsto", "|-> ⟼ |→"},
    {"→", CLASS_ARROW, "->", "\\rightarrow", "\\hto", "-> --> ⟶ −→ \\to"},
    {"⇒", CLASS_ARROW, "=>", "\\Rightarrow", "\\hstep", "=> ==> ⟹ =⇒"},
    {"⇓", CLASS_ARROW, "=>>", "\\Downarrow", "\\heval", "=>>"},
    {"▷", CLASS_ARROW, "|>", "\\rhd", "\\hrun", "|> ⊳ ▹ \\triangleright"},
    {"↝", CLASS_ARROW, "~>", "\\rightsquigarrow", NULL, "~> ⇝ \\leadsto"},
    {"↓", CLASS_ARROW, "\\downarrow", "\\downarrow", NULL, ""},
    {"↪", CLASS_ARROW, "\\hookrightarrow", "\\hookrightarrow", NULL, ""},
    {"+", CLASS_BINARY, "+", "+", NULL, ""},
    {"-", CLASS_BINARY, "-", "-", NULL, "− – — ‐ ‑"},
    {"*", CLASS_BINARY, "*", "\\times", "\\htimes", "× ⋆ ∗ · ⋅ ★ \\cdot \\star"},
    {"/", CLASS_BINARY, "/", "\\mathbin{/}", NULL, "÷ ∕ \\div"},
    {"%", CLASS_BINARY, "%", "\\mathbin{\\%}", NULL, ""},
    {"=", CLASS_RELATION, "=", "=", NULL, "=="},
    {"≠", CLASS_RELATION, "!=", "\\neq", NULL, "!= <> ~= =/= =\u0338 \u0338= \\ne"},
    {"#", CLASS_RELATION, "#", "\\mathrel{\\#}", NULL, ""},
    {"≤", CLASS_RELATION, "<=", "\\leq", NULL, "<= =< ⩽ ≦ \\le"},
    {"≥", CLASS_RELATION, ">=", "\\geq", NULL, ">= ⩾ ≧ \\ge"},
    {"<", CLASS_RELATION, "<", "<", NULL, ""},
    {">", CLASS_RELATION, ">", ">", NULL, ""},
    {"¬", CLASS_ORDINARY, "not ", "\\neg", NULL, "\\lnot"},
    {"∧", CLASS_BINARY, "and", "\\wedge", NULL, "&& & /\\ \\land"},
    {"∨", CLASS_BINARY, "or", "\\vee", NULL, "\\/ \\lor"},
    {"⟦", CLASS_OPEN, "[[", "\\llbracket", "\\hlsem", "〚"},
    {"⟧", CLASS_CLOSE, "]]", "\\rrbracket", "\\hrsem", "〛"},
    {"{", CLASS_OPEN, "{", "\\{", NULL, ""},
    {"}", CLASS_CLOSE, "}", "\\}", NULL, ""},
    {"⊢", CLASS_RELATION, "|-", "\\vdash", NULL, "|-"},
    {"⊨", CLASS_RELATION, "|=", "\\models", NULL, "|="},
    {"∈", CLASS_RELATION, "\\in", "\\in", NULL, ""},
    {"∉", CLASS_RELATION, "\\notin", "\\notin", NULL, ""},
    {"∖", CLASS_BINARY, "\\", "\\setminus", NULL, "\\"},
    {"∘", CLASS_BINARY, "\\circ", "\\circ", NULL, "◦"},
    {"∪", CLASS_BINARY, "\\cup", "\\cup", NULL, ""},
    {"∩", CLASS_BINARY, "\\cap", "\\cap", NULL, ""},
    {"⊕", CLASS_BINARY, "\\oplus", "\\oplus", NULL, ""},
    {"⊗", CLASS_BINARY, "\\otimes", "\\otimes", NULL, ""},
    {"□", CLASS_BINARY, "\\square", "\\mathbin{\\square}", NULL, ""},
    {"⊆", CLASS_RELATION, "\\subseteq", "\\subseteq", NULL, ""},
    {"⊑", CLASS_RELATION, "\\sqsubseteq", "\\sqsubseteq", NULL, ""},
    {"≡", CLASS_RELATION, "\\equiv", "\\equiv", NULL, ""},
    {"∼", CLASS_RELATION, "\\sim", "\\sim", NULL, ""},
    {"←", CLASS_RELATION, "<-", "\\leftarrow", NULL, "⟵ \\gets"},
    {"↔", CLASS_RELATION, "<->", "\\leftrightarrow", NULL, "<->"},
    {"‖", CLASS_RELATION, "||", "\\parallel", NULL, "|| ∥"},
    {"|", CLASS_RELATION, "|", "\\mid", NULL, "∣"},
    {":", CLASS_RELATION, ":", ":", NULL, ""},
    {"::", CLASS_RELATION, "::", "\\mathrel{::}", NULL, ""},
    {"::=", CLASS_RELATION, "::=", "\\mathrel{::=}", NULL, ""},
    {"+=", CLASS_RELATION, "+=", "\\mathrel{{+}{=}}", NULL, ""},
    {"-=", CLASS_RELATION, "-=", "\\mathrel{{-}{=}}", NULL, "−="},
    {"*=", CLASS_RELATION, "*=", "\\mathrel{{\\times}{=}}", NULL, "×="},
    {"/=", CLASS_RELATION, "/=", "\\mathrel{{/}{=}}", NULL, ""},
    {"%=", CLASS_RELATION, "%=", "\\mathrel{{\\%}{=}}", NULL, ""},
    {"^", CLASS_BINARY, "^", "\\mathbin{\\hat{\\ }}", NULL, ""},
    {"~", CLASS_ORDINARY, "~", "{\\sim}", NULL, ""},
    {"!", CLASS_ORDINARY, "!", "{!}", NULL, ""},
    {"?", CLASS_ORDINARY, "?", "{?}", NULL, ""},
    {"..", CLASS_ORDINARY, "..", "..", NULL, ""},
    {"…", CLASS_ORDINARY, "...", "{\\ldots}", NULL, "... \\ldots"},
    {"⋮", CLASS_ORDINARY, ":", "\\vdots", NULL, ""},
    {"✗", CLASS_ORDINARY, "X", "{\\times}", NULL, ""},
    {"⊥", CLASS_ORDINARY, "\\bot", "\\bot", NULL, ""},
    {"⊤", CLASS_ORDINARY, "\\top", "\\top", NULL, ""},
    {"∅", CLASS_ORDINARY, "\\emptyset", "\\emptyset", NULL, ""},
    {"∀", CLASS_ORDINARY, "\\forall", "\\forall", NULL, ""},
    {"∃", CLASS_ORDINARY, "\\exists", "\\exists", NULL, ""},
    {"∞", CLASS_ORDINARY, "\\infty", "\\infty", NULL, ""},
};

// Omicron and the capitals that look like Latin letters have no name in TeX.
static const char *const greek[][2] = {
    {"α", "alpha"}, {"β", "beta"},    {"γ", "gamma"}, {"δ", "delta"},  {"ε", "epsilon"}, {"ζ", "zeta"},
    {"η", "eta"},   {"θ", "theta"},   {"ι", "iota"},  {"κ", "kappa"},  {"λ", "lambda"},  {"μ", "mu"},
    {"ν", "nu"},    {"ξ", "xi"},      {"π", "pi"},    {"ρ", "rho"},    {"σ", "sigma"},   {"ς", "varsigma"},
    {"τ", "tau"},   {"υ", "upsilon"}, {"φ", "phi"},   {"χ", "chi"},    {"ψ", "psi"},     {"ω", "omega"},
    {"Γ", "Gamma"}, {"Δ", "Delta"},   {"Θ", "Theta"}, {"Λ", "Lambda"}, {"Ξ", "Xi"},      {"Π", "Pi"},
    {"Σ", "Sigma"}, {"Υ", "Upsilon"}, {"Φ", "Phi"},   {"Ψ", "Psi"},    {"Ω", "Omega"},   {"ℓ", "ell"},
};

const Symbol *symbol_find(const char *text) {
    for (size_t index = 0; index < COUNT_OF(symbols); index++) {
        if (text_equal(symbols[index].text, text)) {
            return &symbols[index];
        }
    }
    return NULL;
}

static inline size_t spelling_length(const char *text, const char *spelling) {
    if (text[0] != spelling[0] || ((unsigned char)text[0] >= 0x80 && text[1] != spelling[1])) {
        return 0;
    }
    const size_t length = strcspn(spelling, " ");
    const bool is_tex_name = spelling[0] == '\\' && unicode_is_letter((unsigned char)spelling[1]);
    if (strncmp(text, spelling, length) != 0) {
        return 0;
    }
    const unsigned char next = (unsigned char)text[length];
    return is_tex_name && next < 0x80 && next != '_' && unicode_is_letter(next) ? 0 : length;
}

// Most symbols stand alone in their own spelling, which is quicker to find than the longest of all spellings.
static const Symbol *match_alone(const char *text, size_t *length) {
    char alone[UNICODE_MAX_BYTES + 1] = {0};
    uint32_t character = 0;
    const bool is_single = (unsigned char)*text >= 0x80 || strchr("()[]{},;", *text);
    *length = is_single ? unicode_decode(text, &character) : strspn(text, ":=+-*<>");
    const unsigned char next = (unsigned char)text[*length];
    if (*length == 0 || *length > UNICODE_MAX_BYTES ||
        !(is_single || next <= ' ' || (next < 0x80 && (unicode_is_letter(next) || unicode_is_digit(next))))) {
        return NULL;
    }
    return symbol_find(memcpy(alone, text, *length));
}

const Symbol *symbol_match(const char *text, size_t *length) {
    const Symbol *best = *text ? match_alone(text, length) : NULL;
    if (best) {
        return best;
    }
    *length = 0;
    for (size_t index = 0; index < COUNT_OF(symbols); index++) {
        const Symbol *symbol = &symbols[index];
        size_t longest = spelling_length(text, symbol->text);
        if (!longest && text[0] == '\\') {
            longest = spelling_length(text, symbol->latex);
        }
        for (const char *other = symbol->others; *other; other++) {
            if (*other != *text) {
                continue;
            }
            const size_t found = other == symbol->others || other[-1] == ' ' ? spelling_length(text, other) : 0;
            longest = found > longest ? found : longest;
        }
        if (longest > *length) {
            best = symbol;
            *length = longest;
        }
    }
    return best;
}

bool symbol_is_arrow(const char *text) {
    for (size_t index = 0; (unsigned char)text[0] >= 0x80 && index < COUNT_OF(symbols); index++) {
        if (symbols[index].symbol_class == CLASS_ARROW && text_starts_with(text, symbols[index].text)) {
            return true;
        }
    }
    return false;
}

static const char *translate_greek(const char *text, size_t from) {
    for (size_t index = 0; index < COUNT_OF(greek); index++) {
        if (text_equal(greek[index][from], text)) {
            return greek[index][1 - from];
        }
    }
    return NULL;
}

const char *symbol_greek_name(const char *letter) {
    return translate_greek(letter, 0);
}

const char *symbol_greek_letter(const char *name) {
    return translate_greek(name, 1);
}
