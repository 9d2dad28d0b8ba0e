// Reading TeX: tokens, macro expansion, and flattening into plain text and trees. Nothing is ever run.
#ifndef HENCE_READ_TEX_H
#define HENCE_READ_TEX_H

#include "read/submission.h"

typedef enum {
    TEX_CHARACTER,
    TEX_VERBATIM, // a character that means only itself
    TEX_COMMAND,
    TEX_OPEN,
    TEX_CLOSE,
    TEX_PARAMETER, // `character` is its number, or 0 for ##
} TexKind;

typedef struct {
    const char *name; // of a command, without the backslash
    Origin origin;    // for what a macro's body gives, the place of the call
    uint32_t character;
    TexKind kind;
} TexToken;

typedef VECTOR(TexToken) TexList;

// Tokens that are still to be read.
typedef struct {
    const TexToken *next, *end;
} TexRange;

// tex_scan.c
void tex_scan(Arena *arena, Span span, TexList *tokens);
// In Markdown or plain text, only maths is TeX.
void tex_scan_markdown(Arena *arena, const Source *source, TexList *tokens);

bool tex_is(const TexToken *token, const char *commands);
bool tex_is_character(const TexToken *token, char character);
void tex_skip_spaces(TexRange *range);
// Takes the character if it comes next, after any spaces.
bool tex_accept(TexRange *range, char character);
// A group without its braces, or a single token.
TexRange tex_argument(TexRange *range);
// What stands between `opener`, if that comes next, and `closer`. Otherwise `next` is NULL.
TexRange tex_delimited(TexRange *range, char opener, char closer);
// The characters and the names of the commands.
const char *tex_spell(Arena *arena, TexRange range);

// tex_expand.c: false, with a diagnostic, past a limit.
bool tex_expand(Diagnostics *diagnostics, const ReadingOptions *options, const TexList *input, TexList *output);

// tex_flatten.c and tex_tree.c
typedef VECTOR(Drawn *) DrawnList;

// Where text and trees go: the prose, or the premises of a node.
typedef struct {
    PassageWriter *writer;
    DrawnList *premises; // NULL in the prose
} TexSink;

typedef struct {
    Submission *submission;
    Arena *arena;
    size_t depth;
    bool is_too_deep;
    size_t last_overlay;
    bool has_mathpartir, has_proof; // two packages that both define \infer
    DrawnList stack;                // of bussproofs and ebproof
    Passage label;                  // for the next inference on that stack
    bool hides_bar;
    size_t item;                     // of a numbered list
    const char *const *column_texts; // what the current table puts between its columns
    size_t column, column_count;
} Flattener;

// Whether flattening gives the command a meaning.
bool tex_knows(const char *command);
void tex_flatten(Flattener *flattener, TexSink *sink, TexRange range);
Passage tex_flatten_text(Flattener *flattener, TexRange range);
// Reads a command or an environment that draws a part of a tree. False, having taken nothing, if it is none.
bool tex_tree_command(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest);
bool tex_tree_environment(Flattener *flattener, TexSink *sink, const char *name, TexRange body);
// Hands over what is left on the stack.
void tex_tree_finish(Flattener *flattener, TexSink *sink);
// A tab stands in the text where a tree was. This is the label after such a tab; `taken` is where it ends.
Passage tex_trailing_label(Arena *arena, Passage text, size_t *taken);

#endif
