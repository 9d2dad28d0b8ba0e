// The ways of drawing a tree in TeX: bussproofs, ebproof, mathpartir, proof, semantic, prooftree, prftree, fractions.
#include "read/tex.h"

#include "base/text.h"
#include "base/unicode.h"

#define NESTING_COMMANDS "frac dfrac tfrac cfrac infer inferrule inference prftree"

Passage tex_trailing_label(Arena *arena, Passage text, size_t *taken) {
    size_t start = 1;
    while (start < text.length && text.text[start] == ' ') {
        start++;
    }
    size_t end = start;
    while (end < text.length && text.text[end] != '\n' &&
           !(end + 1 < text.length && text.text[end] == ' ' && text.text[end + 1] == ' ')) {
        end++;
    }
    const Passage label = passage_slice(text, start, end);
    // After a gap only brackets make a label, since a bare word there is the name of a subtree.
    const bool is_label = label.length && (start < 3 || strchr("[(", label.text[0])) &&
                          !passage_has_arrow(arena, label) && !passage_contains(label, "⋮") &&
                          !strchr(",=", label.text[0]);
    *taken = is_label ? end : 0;
    return is_label ? label : (Passage){0};
}

// The text so far is the label of the premise before it, or formulas without bars, or both.
static void flush_premises(Flattener *flattener, TexSink *sink) {
    Passage text = passage_of(sink->writer);
    Drawn *before = sink->premises->count ? VECTOR_LAST(*sink->premises) : NULL;
    if (before && before->has_bar && before->label.length == 0) {
        size_t taken = 0;
        before->label = tex_trailing_label(flattener->arena, text, &taken);
        text = passage_slice(text, taken, text.length);
    }
    if (passage_trim(text).length) {
        Drawn *leaf = submission_add_node(flattener->submission, text, (Passage){0}, false);
        VECTOR_PUSH(flattener->arena, *sink->premises, leaf);
    }
    *sink->writer = (PassageWriter){.text.arena = flattener->arena};
    passage_write(sink->writer, "\t", (Origin){0});
}

static void hand_over(Flattener *flattener, TexSink *sink, Drawn *node) {
    if (sink->premises) {
        flush_premises(flattener, sink);
        VECTOR_PUSH(flattener->arena, *sink->premises, node);
    } else {
        submission_add_tree(flattener->submission, node, sink->writer->text.length);
        passage_write(sink->writer, "\t", node->text.length ? node->text.origins[0] : (Origin){0});
    }
}

static void add_premises(Flattener *flattener, Drawn *node, TexRange range) {
    PassageWriter writer = {.text.arena = flattener->arena};
    DrawnList premises = {0};
    TexSink sink = {&writer, &premises};
    tex_flatten(flattener, &sink, range);
    flush_premises(flattener, &sink);
    for (size_t index = 0; index < premises.count; index++) {
        VECTOR_PUSH(flattener->arena, node->premises, premises.items[index]);
    }
}

static Drawn *make_inference(Flattener *flattener, TexRange premises, TexRange conclusion, TexRange label) {
    Drawn *node = submission_add_node(flattener->submission, tex_flatten_text(flattener, conclusion),
                                      tex_flatten_text(flattener, label), true);
    add_premises(flattener, node, premises);
    return node;
}

static bool has_command(TexRange range, const char *commands) {
    for (; range.next != range.end; range.next++) {
        if (tex_is(range.next, commands)) {
            return true;
        }
    }
    return false;
}

// The first such command outside all braces and nested trees, or NULL.
static const TexToken *find_outermost(TexRange range, const char *commands) {
    for (size_t depth = 0; range.next != range.end; range.next++) {
        const TexToken *token = range.next;
        if (depth == 0 && tex_is(token, commands)) {
            return token;
        }
        depth += token->kind == TEX_OPEN || tex_is(token, "[ begin prooftree");
        depth -= depth > 0 && (token->kind == TEX_CLOSE || tex_is(token, "] end endprooftree"));
    }
    return NULL;
}

// A fraction of numbers is arithmetic.
static void read_fraction(Flattener *flattener, TexSink *sink, TexRange above, TexRange below) {
    const Passage conclusion = tex_flatten_text(flattener, below);
    bool is_tree =
        passage_has_arrow(flattener->arena, conclusion) || has_command(above, NESTING_COMMANDS) || sink->premises;
    for (const char *const *sign = (const char *const[]){"≤", "⟨", ":=", "{", "<", NULL}; *sign; sign++) {
        is_tree |= passage_contains(conclusion, *sign);
    }
    if (is_tree && conclusion.length > 2) {
        Drawn *node = submission_add_node(flattener->submission, conclusion, (Passage){0}, true);
        add_premises(flattener, node, above);
        hand_over(flattener, sink, node);
    } else if (conclusion.length) {
        passage_write(sink->writer, "(", conclusion.origins[0]);
        tex_flatten(flattener, sink, above);
        passage_write(sink->writer, ")/(", conclusion.origins[0]);
        passage_append(sink->writer, conclusion);
        passage_write(sink->writer, ")", conclusion.origins[0]);
    }
}

// mathpartir's starred form has keys: [left=name], [right={name}].
static TexRange label_among_keys(TexRange options) {
    for (TexRange rest = options; rest.next != rest.end;) {
        const TexToken *key = rest.next;
        while (rest.next != rest.end && !tex_is_character(rest.next, '=') && !tex_is_character(rest.next, ',')) {
            rest.next++;
        }
        const bool is_label = rest.next - key >= 3 && rest.next - key <= 6 &&
                              strchr("tbl", (int)(rest.next[-1].character % 128)) && tex_accept(&rest, '=');
        const TexToken *value = rest.next;
        while (rest.next != rest.end && !tex_is_character(rest.next, ',')) {
            tex_argument(&rest);
        }
        if (is_label) {
            return (TexRange){value, rest.next};
        }
        tex_accept(&rest, ',');
    }
    return (TexRange){0};
}

// proof.sty has the conclusion first and mathpartir the premises. Without either package, the contents tell.
static void read_infer(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    const bool is_starred = tex_accept(rest, '*');
    tex_accept(rest, '=');
    TexRange label = tex_delimited(rest, '[', ']');
    const TexRange first = tex_argument(rest);
    const TexRange second = tex_argument(rest);
    TexRange blank = first;
    tex_skip_spaces(&blank);
    const bool has_premises_first = !tex_is(command, "infer deduce") ||
                                    (!flattener->has_proof && (flattener->has_mathpartir || blank.next == blank.end ||
                                                               has_command(first, NESTING_COMMANDS " \\")));
    if (tex_is(command, "inference") && !label.next) {
        label = tex_delimited(rest, '[', ']');
    }
    Drawn *node = make_inference(flattener, has_premises_first ? first : second, has_premises_first ? second : first,
                                 is_starred && has_premises_first ? label_among_keys(label) : label);
    if (is_starred && !has_premises_first && node->text.length) { // dots in place of the bar
        PassageWriter dots = {.text.arena = flattener->arena};
        passage_write(&dots, "⋮", node->text.origins[0]);
        Drawn *leaf = submission_add_node(flattener->submission, passage_of(&dots), (Passage){0}, false);
        VECTOR_PUSH(flattener->arena, node->premises, leaf);
    }
    hand_over(flattener, sink, node);
}

// \prftree[r]{label}{premise}...{conclusion}
static void read_prftree(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    size_t labels = tex_is(command, "prfbyaxiom");
    for (TexRange option = tex_delimited(rest, '[', ']'); option.next; option = tex_delimited(rest, '[', ']')) {
        for (const char *text = tex_spell(flattener->arena, option); *text;
             text += strcspn(text, ","), text += *text == ',') {
            labels += strchr("rl", *text) &&
                      (!text[1] || text[1] == ',' || text_starts_with(text, "rule") || text_starts_with(text, "label"));
        }
    }
    VECTOR(TexRange) groups = {0};
    for (tex_skip_spaces(rest); rest->next != rest->end && rest->next->kind == TEX_OPEN; tex_skip_spaces(rest)) {
        const TexRange group = tex_argument(rest);
        VECTOR_PUSH(flattener->arena, groups, group);
    }
    if (groups.count <= labels) {
        return;
    }
    Drawn *node =
        make_inference(flattener, (TexRange){0}, VECTOR_LAST(groups), labels ? groups.items[0] : (TexRange){0});
    for (size_t index = labels; index + 1 < groups.count; index++) {
        add_premises(flattener, node, groups.items[index]);
    }
    hand_over(flattener, sink, node);
}

// Taylor's trees: premises \justifies conclusion, with \using label on either side, and \[ \] around a subtree.
static void read_justified(Flattener *flattener, TexSink *sink, TexRange body) {
    const TexToken *bar = find_outermost(body, "justifies Justifies leadsto");
    const TexToken *using = find_outermost(body, "using");
    const bool is_before = using && using < bar;
    const TexRange label = using ? (TexRange){using + 1, is_before ? bar : body.end} : (TexRange){0};
    Drawn *node = make_inference(flattener, (TexRange){body.next, is_before ? using : bar},
                                 (TexRange){bar + 1, using && !is_before ? using : body.end}, label);
    hand_over(flattener, sink, node);
}

static bool read_bracketed_subtree(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    const TexToken *end = tex_is(command, "[") && !sink->premises ? NULL : find_outermost(*rest, "] endprooftree");
    if (!end || !find_outermost((TexRange){rest->next, end}, "justifies Justifies")) {
        return false;
    }
    read_justified(flattener, sink, (TexRange){rest->next, end});
    rest->next = end + 1;
    return true;
}

// bussproofs also takes its formula between dollars.
static TexRange take_formula(TexRange *rest) {
    if (!tex_accept(rest, '$')) {
        return tex_argument(rest);
    }
    const TexToken *start = rest->next;
    while (rest->next != rest->end && !tex_is_character(rest->next, '$')) {
        rest->next++;
    }
    const TexRange formula = {start, rest->next};
    tex_accept(rest, '$');
    return formula;
}

// An entry of the stack is a node with no text, whose premises are what was pushed.
static void push_hypothesis(Flattener *flattener, TexRange formula) {
    const DrawnList outer = flattener->stack;
    Drawn *entry = submission_add_node(flattener->submission, (Passage){0}, (Passage){0}, false);
    flattener->stack = (DrawnList){0};
    add_premises(flattener, entry, formula);
    flattener->stack = outer;
    VECTOR_PUSH(flattener->arena, flattener->stack, entry);
}

static void infer_from_stack(Flattener *flattener, size_t count, TexRange conclusion) {
    DrawnList *stack = &flattener->stack;
    Drawn *node = submission_add_node(flattener->submission, tex_flatten_text(flattener, conclusion), flattener->label,
                                      !flattener->hides_bar);
    node->is_malformed = count > stack->count;
    const size_t start = node->is_malformed ? 0 : stack->count - count;
    for (size_t index = start; index < stack->count; index++) {
        for (size_t premise = 0; premise < stack->items[index]->premises.count; premise++) {
            VECTOR_PUSH(flattener->arena, node->premises, stack->items[index]->premises.items[premise]);
        }
    }
    // With no bar between them, two lines of text are one formula, or two premises.
    const Drawn *above = node->premises.count == 1 ? node->premises.items[0] : NULL;
    if (!node->has_bar && above && !above->has_bar && above->premises.count == 0 && above->text.length > 8 &&
        node->text.length) {
        PassageWriter both = {.text.arena = flattener->arena};
        passage_append(&both, above->text);
        passage_write(&both, "\n", node->text.origins[0]);
        passage_append(&both, node->text);
        *node = (Drawn){.text = passage_of(&both)};
    }
    Drawn *entry = submission_add_node(flattener->submission, (Passage){0}, (Passage){0}, false);
    VECTOR_PUSH(flattener->arena, entry->premises, node);
    stack->count = start;
    VECTOR_PUSH(flattener->arena, *stack, entry);
    flattener->label = (Passage){0};
    flattener->hides_bar = false;
}

void tex_tree_finish(Flattener *flattener, TexSink *sink) {
    const DrawnList stack = flattener->stack;
    flattener->stack = (DrawnList){0};
    for (size_t index = 0; index < stack.count; index++) {
        for (size_t premise = 0; premise < stack.items[index]->premises.count; premise++) {
            Drawn *root = stack.items[index]->premises.items[premise];
            root->is_malformed |= stack.count > 1;
            hand_over(flattener, sink, root);
        }
    }
}

// \infer[options]2[label]{conclusion}
static bool read_ebproof_inference(Flattener *flattener, TexRange *rest) {
    TexRange after = *rest;
    const char *options = tex_spell(flattener->arena, tex_delimited(&after, '[', ']'));
    const TexRange count = tex_argument(&after);
    if (count.next + 1 != count.end || !unicode_is_digit(count.next->character)) {
        return false;
    }
    flattener->label = tex_flatten_text(flattener, tex_delimited(&after, '[', ']'));
    flattener->hides_bar = strstr(options, "no rule") != NULL;
    infer_from_stack(flattener, count.next->character - '0', tex_argument(&after));
    *rest = after;
    return true;
}

static bool read_stack_command(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    static const char *const inferences[] = {"UnaryInfC UnaryInf UIC UI", "BinaryInfC BinaryInf BIC BI",
                                             "TrinaryInfC TrinaryInf TIC TI", "QuaternaryInfC QuaternaryInf",
                                             "QuinaryInfC QuinaryInf"};
    for (size_t count = 1; count <= COUNT_OF(inferences); count++) {
        if (tex_is(command, inferences[count - 1])) {
            infer_from_stack(flattener, count, take_formula(rest));
            return true;
        }
    }
    if (tex_is(command, "AxiomC Axiom AXC AX hypo Hypo")) {
        push_hypothesis(flattener, take_formula(rest));
    } else if (tex_is(command, "RightLabel LeftLabel RL LL")) {
        PassageWriter both = {.text.arena = flattener->arena};
        passage_append(&both, flattener->label);
        passage_write(&both, flattener->label.length ? "  " : "", command->origin);
        passage_append(&both, tex_flatten_text(flattener, tex_argument(rest)));
        flattener->label = passage_of(&both);
    } else if (tex_is(command, "DisplayProof DP")) {
        tex_tree_finish(flattener, sink);
    } else if (tex_is(command, "noLine")) {
        flattener->hides_bar = true;
    } else if (tex_is(command, "ellipsis")) {
        const TexToken dots[] = {{"vdots", command->origin, 0, TEX_COMMAND}};
        tex_argument(rest);
        push_hypothesis(flattener, (TexRange){dots, dots + 1});
        infer_from_stack(flattener, 2, tex_argument(rest));
    } else {
        return tex_is(command, "infer Infer") && read_ebproof_inference(flattener, rest);
    }
    return true;
}

bool tex_tree_command(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    if (read_stack_command(flattener, sink, command, rest)) {
        return true;
    }
    if (tex_is(command, "frac dfrac tfrac cfrac genfrac")) {
        for (size_t skipped = 0; tex_is(command, "genfrac") && skipped < 4; skipped++) {
            tex_argument(rest);
        }
        const TexRange above = tex_argument(rest);
        read_fraction(flattener, sink, above, tex_argument(rest));
    } else if (tex_is(command, "infer inferrule inference deduce")) {
        read_infer(flattener, sink, command, rest);
    } else if (tex_is(command, "prftree prfaxiom prfbyaxiom")) {
        read_prftree(flattener, sink, command, rest);
    } else if (tex_is(command, "prfassumption")) {
        tex_flatten(flattener, sink, tex_argument(rest));
    } else if (tex_is(command, "overline")) {
        TexRange after = *rest;
        const Passage text = tex_flatten_text(flattener, tex_argument(&after));
        if (!passage_has_arrow(flattener->arena, text)) {
            passage_append(sink->writer, text);
        } else {
            hand_over(flattener, sink, submission_add_node(flattener->submission, text, (Passage){0}, true));
        }
        *rest = after;
    } else {
        return tex_is(command, "[ prooftree") && read_bracketed_subtree(flattener, sink, command, rest);
    }
    return true;
}

// A group, whose name is empty, may be a fraction with \over, and an array one with \hline.
bool tex_tree_environment(Flattener *flattener, TexSink *sink, const char *name, TexRange body) {
    if (text_is_among(name, "prooftree prooftree*")) {
        if (find_outermost(body, "justifies Justifies")) {
            read_justified(flattener, sink, body);
        } else {
            tex_flatten(flattener, sink, body);
            tex_tree_finish(flattener, sink);
        }
        return true;
    }
    const bool is_array = text_equal(name, "array") && flattener->column_count == 1;
    const TexToken *bar = !*name || is_array ? find_outermost(body, is_array ? "hline" : "over") : NULL;
    if (bar) {
        read_fraction(flattener, sink, (TexRange){body.next, bar}, (TexRange){bar + 1, body.end});
    }
    return bar != NULL;
}
