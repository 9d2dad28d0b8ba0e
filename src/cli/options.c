#include "cli/options.h"

#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <getopt.h>
#include <math.h>
#include <stdlib.h>

enum {
    RUNNING = COMMAND_DERIVE | COMMAND_EXPLORE | COMMAND_EQUIV | COMMAND_EXERCISE,
    DRAWING = RUNNING | COMMAND_RULES | COMMAND_CHECK | COMMAND_HANDOUT,
    EVERY = DRAWING | COMMAND_GRADE,
    SINGLE = RUNNING | COMMAND_RULES | COMMAND_CHECK, // with one document for a result
};
enum { FEWEST_COLUMNS = 20, FEWEST_POINTS = 140 };

// An option with a short form has that letter as its code.
typedef enum {
    OPTION_OPERAND = 1,
    OPTION_DEFAULT = 256,
    OPTION_SEMANTICS,
    OPTION_JUDGEMENT,
    OPTION_ALL,
    OPTION_SEED,
    OPTION_PROGRAM,
    OPTION_PREAMBLE,
    OPTION_ROOT,
    OPTION_HINTS,
    OPTION_ALLOW_INFERRED,
    OPTION_PRE,
    OPTION_POST,
    OPTION_ONLY,
    OPTION_SOLUTIONS,
    OPTION_STARTER,
    OPTION_STUDENT,
    OPTION_ROSTER,
    OPTION_TEMPLATE,
    OPTION_STYLE,
    OPTION_FEEDBACK,
    OPTION_TASK,
    OPTION_BLANKS,
    OPTION_POINTS,
    OPTION_FRAGMENT,
    OPTION_TITLE,
    OPTION_WIDTH,
    OPTION_STATES,
    OPTION_FULL_STATEMENTS,
    OPTION_NO_RULE_NAMES,
    OPTION_NO_CONDITIONS,
    OPTION_STEP_TREES,
    OPTION_DEPTH,
    OPTION_ROUNDS,
    OPTION_SUBTREE,
    OPTION_ASCII,
    OPTION_PACKAGE,
    OPTION_TREES,
    OPTION_REVEAL,
    OPTION_FRAMES,
    OPTION_THEME,
    OPTION_BACKGROUND,
    OPTION_SCALE,
    OPTION_LIMIT, // and on, by LimitKind
} OptionCode;

static const struct {
    const char *name;
    int code;
    bool has_value;
    unsigned commands;
} option_table[] = {
    {"expression", 'e', true, RUNNING | COMMAND_CHECK},
    {"state", 's', true, RUNNING | COMMAND_CHECK},
    {"default", OPTION_DEFAULT, true, COMMAND_EXERCISE | COMMAND_DERIVE | COMMAND_EXPLORE | COMMAND_CHECK},
    {"rules", 'r', true, EVERY},
    {"semantics", OPTION_SEMANTICS, true, SINGLE},
    {"judgement", OPTION_JUDGEMENT, true, COMMAND_DERIVE},
    {"judgment", OPTION_JUDGEMENT, true, COMMAND_DERIVE},
    {"all", OPTION_ALL, false, COMMAND_DERIVE | COMMAND_EXPLORE},
    {"seed", OPTION_SEED, true, COMMAND_EQUIV},
    {"program", OPTION_PROGRAM, true, COMMAND_CHECK},
    {"preamble", OPTION_PREAMBLE, true, COMMAND_CHECK | COMMAND_GRADE},
    {"root", OPTION_ROOT, true, COMMAND_CHECK},
    {"hints", OPTION_HINTS, true, COMMAND_CHECK | COMMAND_GRADE},
    {"allow-inferred", OPTION_ALLOW_INFERRED, false, COMMAND_CHECK | COMMAND_GRADE | COMMAND_EXERCISE},
    {"pre", OPTION_PRE, true, COMMAND_DERIVE | COMMAND_CHECK},
    {"post", OPTION_POST, true, COMMAND_DERIVE | COMMAND_CHECK},
    {"only", OPTION_ONLY, true, COMMAND_RULES},
    {"solutions", OPTION_SOLUTIONS, false, COMMAND_HANDOUT},
    {"starter", OPTION_STARTER, false, COMMAND_HANDOUT},
    {"student", OPTION_STUDENT, true, COMMAND_HANDOUT | COMMAND_GRADE},
    {"roster", OPTION_ROSTER, true, COMMAND_HANDOUT | COMMAND_GRADE},
    {"template", OPTION_TEMPLATE, true, COMMAND_HANDOUT},
    {"style", OPTION_STYLE, true, COMMAND_HANDOUT},
    {"feedback", OPTION_FEEDBACK, true, COMMAND_GRADE},
    {"task", OPTION_TASK, true, COMMAND_EXERCISE},
    {"blanks", OPTION_BLANKS, true, COMMAND_EXERCISE},
    {"points", OPTION_POINTS, true, COMMAND_EXERCISE},
    {"to", 't', true, EVERY},
    {"output", 'o', true, EVERY},
    {"fragment", OPTION_FRAGMENT, false, SINGLE},
    {"title", OPTION_TITLE, true, SINGLE & ~COMMAND_EXERCISE},
    {"width", OPTION_WIDTH, true, DRAWING},
    {"states", OPTION_STATES, true, RUNNING},
    {"full-statements", OPTION_FULL_STATEMENTS, false, RUNNING},
    {"no-rule-names", OPTION_NO_RULE_NAMES, false, RUNNING},
    {"no-conditions", OPTION_NO_CONDITIONS, false, RUNNING},
    {"step-trees", OPTION_STEP_TREES, false, RUNNING},
    {"depth", OPTION_DEPTH, true, RUNNING},
    {"rounds", OPTION_ROUNDS, true, RUNNING},
    {"subtree", OPTION_SUBTREE, true, COMMAND_DERIVE},
    {"ascii", OPTION_ASCII, false, DRAWING},
    {"package", OPTION_PACKAGE, true, DRAWING},
    {"trees", OPTION_TREES, true, DRAWING},
    {"reveal", OPTION_REVEAL, false, RUNNING},
    {"frames", OPTION_FRAMES, false, COMMAND_DERIVE},
    {"theme", OPTION_THEME, true, SINGLE},
    {"background", OPTION_BACKGROUND, true, SINGLE},
    {"scale", OPTION_SCALE, true, SINGLE},
    {"help", 'h', false, EVERY},
};

typedef struct {
    Diagnostics *diagnostics;
    Options *options;
    const char *name; // of the option being read
    const char *value;
    bool has_format;
    int background; // -1 until it is given
} Reading;

// The value's place among the space-separated choices, or -1 after a diagnostic.
static int choose(const Reading *reading, const char *choices) {
    Arena *arena = reading->diagnostics->arena;
    TextList words = {0};
    for (const char *rest = choices; *rest; rest += strspn(rest, " ")) {
        VECTOR_PUSH(arena, words, arena_copy_text(arena, rest, strcspn(rest, " ")));
        rest += strlen(VECTOR_LAST(words));
        if (text_equal_ignoring_case(VECTOR_LAST(words), reading->value)) {
            return (int)words.count - 1;
        }
    }
    Buffer list = {.arena = arena};
    buffer_add_list(&list, &words, " or ");
    diagnostic_fail(reading->diagnostics, NO_SPAN, "--%s takes %s, not '%s'", reading->name, buffer_text(&list),
                    reading->value);
    return -1;
}

static bool read_count(const Reading *reading, size_t least, size_t *count) {
    static const unsigned long long most = 4000000000;
    char *end = NULL;
    errno = 0;
    const unsigned long long value = strtoull(reading->value, &end, 10);
    *count = (size_t)value;
    return (reading->value[0] >= '0' && reading->value[0] <= '9' && !*end && !errno && value >= least &&
            value <= most) ||
           diagnostic_fail(reading->diagnostics, NO_SPAN, "--%s takes a whole number from %zu to %llu, not '%s'",
                           reading->name, least, most, reading->value);
}

static bool read_width(const Reading *reading, RenderOptions *render) {
    static const struct {
        const char *name;
        Paper paper;
        double points; // of a unit
    } kinds[] = {{"a4", PAPER_A4, 0},      {"letter", PAPER_LETTER, 0},  {"slide", PAPER_SLIDE, 0},
                 {"none", PAPER_NONE, 0},  {"mm", PAPER_POINTS, 2.8346}, {"cm", PAPER_POINTS, 28.346},
                 {"in", PAPER_POINTS, 72}, {"pt", PAPER_POINTS, 1},      {"", PAPER_COLUMNS, 1}};
    char *unit = NULL;
    const double number = strtod(reading->value, &unit);
    for (size_t index = 0; index < COUNT_OF(kinds); index++) {
        const bool is_length = kinds[index].points > 0;
        if (text_equal_ignoring_case(is_length ? unit + strspn(unit, " ") : reading->value, kinds[index].name) &&
            (!is_length || isfinite(number))) {
            render->paper = kinds[index].paper;
            render->paper_width = floor(fmin(number * kinds[index].points, 1e6));
            return !is_length ||
                   render->paper_width >= (render->paper == PAPER_COLUMNS ? FEWEST_COLUMNS : FEWEST_POINTS) ||
                   diagnostic_fail(reading->diagnostics, NO_SPAN,
                                   "--width %s is too narrow: the least is 50mm, or %d columns", reading->value,
                                   FEWEST_COLUMNS);
        }
    }
    return diagnostic_fail(
        reading->diagnostics, NO_SPAN,
        "--width takes a4, letter, slide, none, a length such as 120mm, or a number of columns, not '%s'",
        reading->value);
}

static bool read_number(const Reading *reading, double least, double most, double *number) {
    char *end = NULL;
    *number = strtod(reading->value, &end);
    return (*reading->value && !*end && *number >= least && *number <= most) ||
           diagnostic_fail(reading->diagnostics, NO_SPAN, "--%s takes a number from %g to %g, not '%s'", reading->name,
                           least, most, reading->value);
}

static bool read_choice(Reading *reading, int code) {
    RenderOptions *render = &reading->options->render;
    int choice = -1;
    if (code == 't') {
        reading->value = text_equal(reading->value, "md")    ? "markdown"
                         : text_equal(reading->value, "tex") ? "latex"
                                                             : reading->value;
        render->format =
            (Format)(choice =
                         choose(reading,
                                "text outline latex beamer html svg png pdf markdown json summary dot csv gradescope"));
        reading->has_format = true;
    } else if (code == OPTION_STATES) {
        render->layout.states = (StateStyle)(choice = choose(reading, "auto names whole updates"));
    } else if (code == OPTION_PACKAGE) {
        render->package = (Package)(choice = choose(reading, "bussproofs ebproof mathpartir"));
    } else if (code == OPTION_TREES) {
        render->trees = (MarkdownTrees)(choice = choose(reading, "text math svg"));
    } else if (code == OPTION_HINTS) {
        reading->options->hints = choice = choose(reading, "0 1 2");
    } else if (code == OPTION_TASK) {
        reading->options->assignment.task = (ExerciseTask)(choice = choose(reading, "derive blanks mistake"));
    } else if (code == OPTION_BLANKS) {
        reading->options->assignment.task = TASK_BLANKS;
        reading->options->assignment.blanks = (BlankKind)(choice = choose(reading, "states rules"));
    } else if (code == OPTION_THEME) {
        render->theme = (Theme)(choice = choose(reading, "light dark"));
    } else {
        reading->background = choice = choose(reading, "transparent white solid");
    }
    return choice >= 0;
}

// The place of an option that is a plain switch, or a plain text.
static bool *switch_of(Options *options, int code) {
    RenderOptions *render = &options->render;
    switch (code) {
    case 'h':
        return &options->wants_help;
    case OPTION_ALL:
        return &options->wants_all;
    case OPTION_ALLOW_INFERRED:
        return &options->allows_inferred;
    case OPTION_SOLUTIONS:
        return &options->wants_solutions;
    case OPTION_STARTER:
        return &options->wants_starter;
    case OPTION_FRAGMENT:
        return &render->is_fragment;
    case OPTION_FULL_STATEMENTS:
        return &render->layout.keeps_statements;
    case OPTION_NO_RULE_NAMES:
        return &render->layout.hides_rule_names;
    case OPTION_NO_CONDITIONS:
        return &render->layout.hides_conditions;
    case OPTION_STEP_TREES:
        return &render->layout.shows_step_trees;
    case OPTION_REVEAL:
        return &render->reveals;
    case OPTION_FRAMES:
        return &render->has_frames;
    default:
        return NULL;
    }
}

static const char **text_of(Options *options, int code) {
    switch (code) {
    case 'r':
        return &options->rules;
    case 'o':
        return &options->output;
    case OPTION_DEFAULT:
        return &options->default_value;
    case OPTION_SEMANTICS:
        return &options->semantics;
    case OPTION_JUDGEMENT:
        return &options->judgement;
    case OPTION_PROGRAM:
        return &options->program;
    case OPTION_PREAMBLE:
        return &options->preamble;
    case OPTION_ROOT:
        return &options->root;
    case OPTION_PRE:
        return &options->pre;
    case OPTION_POST:
        return &options->post;
    case OPTION_TITLE:
        return &options->title;
    case OPTION_ONLY:
        return &options->only;
    case OPTION_STUDENT:
        return &options->student;
    case OPTION_ROSTER:
        return &options->roster;
    case OPTION_TEMPLATE:
        return &options->shell;
    case OPTION_STYLE:
        return &options->style;
    case OPTION_FEEDBACK:
        return &options->feedback;
    case OPTION_SUBTREE:
        return &options->render.layout.subtree;
    default:
        return NULL;
    }
}

static bool read_option(Reading *reading, int code) {
    Options *options = reading->options;
    Arena *arena = reading->diagnostics->arena;
    size_t seed = 0;
    if (switch_of(options, code)) {
        *switch_of(options, code) = true;
    } else if (text_of(options, code)) {
        *text_of(options, code) = reading->value;
    } else if (code == 'e' || code == OPTION_OPERAND) {
        VECTOR_PUSH(arena, options->inputs, (Input){reading->value, code == 'e'});
    } else if (code == 's') {
        VECTOR_PUSH(arena, options->states, reading->value);
    } else if (code == OPTION_ASCII) {
        options->render.layout.spelling = SPELL_ASCII;
    } else if (code == OPTION_SEED) {
        const bool is_read = read_count(reading, 0, &seed);
        options->seed = seed;
        return is_read;
    } else if (code >= OPTION_LIMIT) {
        return read_count(reading, 1, &options->limits.of[code - OPTION_LIMIT]);
    } else if (code == OPTION_DEPTH || code == OPTION_ROUNDS) {
        return read_count(reading, 1,
                          code == OPTION_DEPTH ? &options->render.layout.depth : &options->render.layout.rounds);
    } else {
        return code == OPTION_WIDTH    ? read_width(reading, &options->render)
               : code == OPTION_SCALE  ? read_number(reading, 0.05, 50, &options->render.scale)
               : code == OPTION_POINTS ? read_number(reading, 0, 10000, &options->assignment.points)
                                       : read_choice(reading, code);
    }
    return true;
}

static bool choose_format_by_extension(const Reading *reading) {
    static const struct {
        const char *extensions;
        Format format;
    } formats[] = {
        {".txt", FORMAT_TEXT},  {".drv", FORMAT_OUTLINE}, {".tex", FORMAT_LATEX}, {".html .htm", FORMAT_HTML},
        {".svg", FORMAT_SVG},   {".png", FORMAT_PNG},     {".pdf", FORMAT_PDF},   {".md .markdown", FORMAT_MARKDOWN},
        {".json", FORMAT_JSON}, {".dot .gv", FORMAT_DOT}, {".csv", FORMAT_CSV}};
    const char *extension = file_extension(reading->options->output);
    for (size_t index = 0; index < COUNT_OF(formats); index++) {
        if (text_is_among_ignoring_case(extension, formats[index].extensions)) {
            reading->options->render.format = formats[index].format;
            return true;
        }
    }
    return !*extension || diagnostic_fail(reading->diagnostics, NO_SPAN,
                                          "the extension '%s' names no format; choose one with --to", extension);
}

static const char *find_conflict(const Options *options, CommandKind command) {
    const RenderOptions *render = &options->render;
    const bool is_picture =
        render->format == FORMAT_SVG || render->format == FORMAT_PNG || render->format == FORMAT_PDF;
    const char *semantics = options->semantics ? options->semantics : "";
    if ((options->pre || options->post) && !text_equal(semantics, "hoare")) {
        return "--pre and --post are for --semantics hoare";
    }
    if (text_equal(semantics, "hoare") && (options->states.count || options->default_value)) {
        return "a Hoare triple is about all states, so give --pre in place of --state";
    }
    if (render->format == FORMAT_DOT && command != COMMAND_EXPLORE &&
        !(command == COMMAND_DERIVE && text_equal(semantics, "ts"))) {
        return "only 'hence explore' and 'hence derive --semantics ts' write DOT";
    }
    if (render->format >= FORMAT_CSV && command != COMMAND_GRADE) {
        return "only 'hence grade' writes CSV or Gradescope's results";
    }
    if (render->reveals && render->format != FORMAT_BEAMER &&
        !(render->format == FORMAT_LATEX && render->is_fragment)) {
        return "--reveal needs --to beamer, or a LaTeX --fragment for a frame of your own; for pictures there is "
               "--frames";
    }
    if (render->reveals && render->package != PACKAGE_BUSSPROOFS) {
        return "--reveal works only with --package bussproofs";
    }
    if (render->has_frames && !(is_picture && options->output)) {
        return "--frames needs -o with an SVG, PNG or PDF file, after which the frames are named";
    }
    if (render->trees != TREES_TEXT && render->format != FORMAT_MARKDOWN) {
        return "--trees is for Markdown; the tree of each small step is shown by --step-trees";
    }
    return render->trees == TREES_SVG && !options->output ? "--trees svg needs -o, after which the pictures are named"
                                                          : NULL;
}

static bool settle(const Reading *reading, CommandKind command) {
    Options *options = reading->options;
    RenderOptions *render = &options->render;
    options->output = options->output && text_equal(options->output, "-") ? NULL : options->output;
    if (options->output) {
        const char *name = file_base_name(options->output);
        render->file_stem = arena_copy_text(reading->diagnostics->arena, name, (size_t)(file_extension(name) - name));
        if (!reading->has_format && !choose_format_by_extension(reading)) {
            return false;
        }
    }
    if (command == COMMAND_HANDOUT && !reading->has_format && render->format == FORMAT_TEXT) {
        render->format = options->wants_starter && options->output && *file_extension(options->output) ? FORMAT_OUTLINE
                                                                                                       : FORMAT_LATEX;
    }
    // Markdown is read on light and dark pages alike, so its pictures bring their own background.
    render->is_transparent = reading->background < 0
                                 ? render->format != FORMAT_PNG && render->format != FORMAT_MARKDOWN &&
                                       (render->format != FORMAT_PDF || render->theme == THEME_LIGHT)
                                 : reading->background == 0;
    const char *conflict = find_conflict(options, command);
    return !conflict || diagnostic_fail(reading->diagnostics, NO_SPAN, "%s", conflict);
}

static bool report_bad_option(const Reading *reading, const struct option *known, int code, const char *typed,
                              const char *command) {
    const bool is_long = text_starts_with(typed, "--");
    const char *name = is_long ? arena_copy_text(reading->diagnostics->arena, typed, strcspn(typed, "="))
                               : arena_format(reading->diagnostics->arena, "-%c", optopt);
    if (code == ':') {
        return diagnostic_fail(reading->diagnostics, NO_SPAN, "%s needs a value", name);
    }
    for (; is_long && known->name; known++) {
        if (text_equal(name + 2, known->name)) {
            return diagnostic_fail(reading->diagnostics, NO_SPAN, "%s takes no value", name);
        }
        if (text_is_near(name + 2, known->name)) {
            return diagnostic_fail(reading->diagnostics, NO_SPAN, "unknown option %s; did you mean --%s?", name,
                                   known->name);
        }
    }
    if (text_equal(command, "exercise")) {
        return diagnostic_fail(reading->diagnostics, NO_SPAN,
                               "an exercise has no option %s; 'hence handout --help' lists those it has", name);
    }
    return diagnostic_fail(reading->diagnostics, NO_SPAN,
                           "'hence %s' has no option %s; 'hence %s --help' lists those it has", command, name, command);
}

static bool read_arguments(Reading *reading, CommandKind command, int count, char **arguments) {
    struct option known[COUNT_OF(option_table) + LIMIT_COUNT + 1] = {0};
    size_t known_count = 0;
    for (size_t index = 0; index < COUNT_OF(option_table); index++) {
        if (option_table[index].commands & command) {
            known[known_count++] = (struct option){option_table[index].name, option_table[index].has_value, NULL,
                                                   option_table[index].code};
        }
    }
    for (int limit = 0; limit < LIMIT_COUNT; limit++) {
        known[known_count++] =
            (struct option){limit_option((LimitKind)limit), required_argument, NULL, OPTION_LIMIT + limit};
    }
    opterr = 0;
    optind = 0; // starts afresh
    // The leading minus keeps files and -e texts in their order.
    for (int code = 0;
         (code = getopt_long(count, arguments, !(command & (RUNNING | COMMAND_CHECK)) ? "-:r:t:o:h" : "-:e:s:r:t:o:h",
                             known, NULL)) != -1;) {
        if (code == '?' || code == ':') {
            return report_bad_option(reading, known, code, arguments[optind - 1], arguments[0]);
        }
        for (size_t index = known_count; index-- > 0;) {
            reading->name = known[index].val == code ? known[index].name : reading->name;
        }
        reading->value = optarg ? optarg : "";
        if (!read_option(reading, code)) {
            return false;
        }
    }
    for (int rest = optind; rest < count; rest++) {
        VECTOR_PUSH(reading->diagnostics->arena, reading->options->inputs, (Input){arguments[rest], false});
    }
    return true;
}

bool options_parse(Diagnostics *diagnostics, CommandKind command, int count, char **arguments, Options *options) {
    *options = (Options){.limits = limit_defaults(), .seed = 1, .hints = 2, .assignment.points = 1, .render.scale = 1};
    Reading reading = {.diagnostics = diagnostics, .options = options, .background = -1};
    return read_arguments(&reading, command, count, arguments) && (options->wants_help || settle(&reading, command));
}

bool options_parse_block(Diagnostics *diagnostics, CommandKind command, int count, char **arguments, Options *options) {
    Reading reading = {.diagnostics = diagnostics, .options = options, .background = -1};
    return read_arguments(&reading, command, count, arguments) &&
           (!(reading.has_format || options->output) ||
            diagnostic_fail(diagnostics, NO_SPAN, "a block takes no --to or --output; they belong to 'hence handout'"));
}
