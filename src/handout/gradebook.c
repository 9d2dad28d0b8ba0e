// A class's marks as CSV, text, JSON, Gradescope's results and an overview page.
#include "handout/marks.h"

#include "base/resource.h"
#include "base/unicode.h"
#include "render/json.h"
#include "render/template.h"
#include "render/xml.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COMMON = 5, MOST_NAMED = 5 };

static bool has_score(const Grade *grade) {
    return grade->standing <= STANDING_PARTLY_READ;
}

// "ok", or "review: exercise 2 (why); missing: exercise 3". A reason that holds for every exercise is given once.
static const char *status_of(Arena *arena, const ExerciseList *exercises, const Student *student) {
    if (student->grades[0].standing >= STANDING_UNREADABLE) {
        return arena_format(arena, "review: %s", *student->problem ? student->problem : marks_reason(student->grades));
    }
    if (!student->root) {
        return "missing: nothing was handed in";
    }
    Buffer status = {.arena = arena};
    for (int is_missing = 0; is_missing < 2; is_missing++) {
        bool is_first = true;
        for (size_t index = 0; index < exercises->count; index++) {
            const Grade *grade = &student->grades[index];
            if (is_missing ? grade->standing == STANDING_MISSING : marks_need_review(grade)) {
                buffer_format(&status, "%s%s exercise %zu", is_first && status.length ? "; " : "",
                              !is_first    ? ","
                              : is_missing ? "missing:"
                                           : "review:",
                              index + 1);
                buffer_format(&status, is_missing ? "%.0s" : " (%s)", marks_reason(grade));
                is_first = false;
            }
        }
    }
    return status.length ? buffer_text(&status) : "ok";
}

static const char *decimal(Arena *arena, double number) {
    Buffer text = {.arena = arena};
    buffer_add_decimal(&text, number);
    return buffer_text(&text);
}

// The head if `student` is NULL.
static TextList row_of(Arena *arena, const ExerciseList *exercises, const Student *student) {
    TextList cells = {0};
    VECTOR_PUSH(arena, cells, student ? student->name : "student");
    for (size_t index = 0; index < exercises->count; index++) {
        const Grade *grade = student ? &student->grades[index] : NULL;
        VECTOR_PUSH(arena, cells,
                    !grade             ? arena_format(arena, "exercise %zu", index + 1)
                    : has_score(grade) ? decimal(arena, marks_points(exercises->items[index], grade))
                                       : "");
    }
    const bool has_total = student && student->grades[0].standing < STANDING_UNREADABLE;
    VECTOR_PUSH(arena, cells, !student ? "total" : has_total ? decimal(arena, marks_total(exercises, student)) : "");
    VECTOR_PUSH(arena, cells, student ? status_of(arena, exercises, student) : "status");
    return cells;
}

// The byte-order mark tells Excel the encoding, and an apostrophe keeps a name from being a formula.
void marks_write_csv(Buffer *output, const ExerciseList *exercises, const StudentList *students) {
    buffer_add(output, "\uFEFF");
    for (size_t row = 0; row <= students->count; row++) {
        const TextList cells = row_of(output->arena, exercises, row ? &students->items[row - 1] : NULL);
        for (size_t column = 0; column < cells.count; column++) {
            const char *text = cells.items[column];
            const char *quote = strpbrk(text, "\",;\t\r\n") ? "\"" : "";
            const char first = text[strspn(text, " \t\r\n")];
            buffer_format(output, "%s%s%s", column ? "," : "", quote, first && strchr("=+-@", first) ? "'" : "");
            for (; *text; text++) {
                buffer_format(output, *text == '"' ? "%c\"" : "%c", *text);
            }
            buffer_add(output, quote);
        }
        buffer_add(output, "\r\n");
    }
}

static size_t width_of(const char *text) {
    size_t width = 0;
    while (*text) {
        width += unicode_width(unicode_next(&text));
    }
    return width;
}

void marks_write_text(Buffer *output, const ExerciseList *exercises, const StudentList *students) {
    size_t *widths = ARENA_ARRAY(output->arena, size_t, exercises->count + 3);
    for (int is_measured = 0; is_measured < 2; is_measured++) {
        for (size_t row = 0; row <= students->count; row++) {
            const TextList cells = row_of(output->arena, exercises, row ? &students->items[row - 1] : NULL);
            for (size_t column = 0; column < cells.count; column++) {
                const size_t width = width_of(cells.items[column]);
                widths[column] = width > widths[column] ? width : widths[column];
                if (is_measured) {
                    const bool is_last = column + 1 == cells.count;
                    const int padding = is_last ? 0 : (int)(widths[column] - width);
                    buffer_format(output, "%*s%s%*s%s", column ? padding : 0, "", cells.items[column],
                                  column ? 0 : padding, "", is_last ? "\n" : "  ");
                }
            }
        }
    }
}

void marks_write_json(Buffer *output, const ExerciseList *exercises, const StudentList *students) {
    Json json = {.output = output, .broken_depth = 4};
    json_open(&json, NULL, '{');
    json_number(&json, "format", 1);
    json_open(&json, "students", '[');
    for (const Student *student = students->items; student && student < students->items + students->count; student++) {
        json_open(&json, NULL, '{');
        json_string(&json, "student", student->name);
        json_decimal(&json, "total", marks_total(exercises, student));
        json_string(&json, "status", status_of(output->arena, exercises, student));
        json_open(&json, "exercises", '[');
        for (size_t index = 0; index < exercises->count; index++) {
            const Grade *grade = &student->grades[index];
            json_open(&json, NULL, '{');
            has_score(grade) ? json_decimal(&json, "score", marks_points(exercises->items[index], grade))
                             : json_string(&json, "score", NULL);
            json_decimal(&json, "max_score", exercises->items[index]->assignment.points);
            json_boolean(&json, "review", marks_need_review(grade));
            json_string(&json, "reason", marks_reason(grade));
            json_close(&json, '}');
        }
        json_close(&json, ']');
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

void marks_write_gradescope(Buffer *output, const ExerciseList *exercises, const Student *student) {
    Arena *arena = output->arena;
    Json json = {.output = output, .broken_depth = 3};
    json_open(&json, NULL, '{');
    json_number(&json, "format", 1);
    json_open(&json, "tests", '[');
    for (size_t index = 0; index < exercises->count; index++) {
        const Exercise *exercise = exercises->items[index];
        const Grade *grade = &student->grades[index];
        const char *reason = marks_reason(grade);
        const char *note = marks_need_review(grade)
                               ? arena_format(arena, "This needs review, so its score is not final: %s. %s\n", reason,
                                              student->problem)
                           : reason ? arena_format(arena, "There is %s.\n", reason)
                                    : "";
        json_open(&json, NULL, '{');
        json_string(
            &json, "name",
            arena_format(arena, "Exercise %zu%s", index + 1, marks_need_review(grade) ? " (needs review)" : ""));
        json_string(&json, "number", arena_format(arena, "%zu", index + 1));
        json_decimal(&json, "score", marks_points(exercise, grade));
        json_decimal(&json, "max_score", exercise->assignment.points);
        json_string(&json, "status", grade->share >= 1 ? "passed" : "failed");
        json_string(
            &json, "output",
            arena_format(arena, "%s%s", note, index < student->reports.count ? student->reports.items[index] : ""));
        json_string(&json, "output_format", "text");
        json_string(&json, "visibility", "visible");
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

typedef struct {
    RemarkKind kind;
    const Rule *rule;
    TextList students;
} Tally;

static int compare_tallies(const void *first, const void *second) {
    const Tally *left = first;
    const Tally *right = second;
    return left->students.count != right->students.count ? (left->students.count < right->students.count ? 1 : -1)
           : left->kind != right->kind
               ? (int)left->kind - (int)right->kind
               : strcmp(left->rule ? left->rule->name : "", right->rule ? right->rule->name : "");
}

static const char *describe_tally(Arena *arena, const Tally *tally) {
    const size_t count = tally->students.count;
    Buffer text = {.arena = arena};
    for (const char *kind = remark_kind_name(tally->kind); *kind; kind++) {
        buffer_add_bytes(&text, *kind == '-' ? " " : kind, 1);
    }
    buffer_format(&text, "%s%s: %zu student%s (", tally->rule ? " at the rule " : "",
                  tally->rule ? tally->rule->name : "", count, count == 1 ? "" : "s");
    buffer_add_list(
        &text, &(TextList){.items = tally->students.items, .count = count < MOST_NAMED ? count : MOST_NAMED}, ", ");
    buffer_add(&text, count > MOST_NAMED ? ", …)" : ")");
    return buffer_text(&text);
}

static void write_common_mistakes(Xml *xml, const Exercise *exercise, const StudentList *students) {
    VECTOR(Tally) tallies = {0};
    double sum = 0;
    size_t scored = 0;
    for (size_t student = 0; student < students->count; student++) {
        const Grade *grade = &students->items[student].grades[exercise->number - 1];
        sum += marks_points(exercise, grade);
        scored += has_score(grade) && students->items[student].root;
        for (size_t index = 0; index < grade->mistake_count; index++) {
            size_t place = 0;
            while (place < tallies.count && (tallies.items[place].kind != grade->mistakes[index].kind ||
                                             tallies.items[place].rule != grade->mistakes[index].rule)) {
                place++;
            }
            if (place == tallies.count) {
                VECTOR_PUSH(xml->arena, tallies,
                            (Tally){grade->mistakes[index].kind, grade->mistakes[index].rule, {0}});
            }
            TextList *names = &tallies.items[place].students;
            if (!names->count || VECTOR_LAST(*names) != students->items[student].name) {
                VECTOR_PUSH(xml->arena, *names, students->items[student].name);
            }
        }
    }
    xml_element(xml, "h2", arena_format(xml->arena, "Exercise %zu", exercise->number));
    xml_element(xml, "p",
                scored ? arena_format(xml->arena, "%zu of %zu have a score, on average %s of %s. %s", scored,
                                      students->count, decimal(xml->arena, sum / (double)scored),
                                      decimal(xml->arena, exercise->assignment.points),
                                      tallies.count ? "The commonest mistakes:" : "No mistake was found.")
                       : "Nobody has a score yet.");
    if (tallies.count) {
        qsort(tallies.items, tallies.count, sizeof(Tally), compare_tallies);
        xml_open(xml, "ul");
        for (const Tally *tally = tallies.items;
             tally < tallies.items + tallies.count && tally < tallies.items + MOST_COMMON; tally++) {
            xml_element(xml, "li", describe_tally(xml->arena, tally));
        }
        xml_close(xml);
    }
}

static void write_row(Xml *xml, const TextList *cells, const char *page) {
    xml_open(xml, "tr");
    for (size_t column = 0; column < cells->count; column++) {
        xml_open_as(xml, page ? "td" : "th", column && column + 1 < cells->count ? "r" : "l");
        xml_open(xml, page && column == 0 ? "a" : "span");
        if (page && column == 0) {
            Buffer url = {.arena = xml->arena};
            for (const char *rest = page; *rest; rest++) {
                buffer_format(&url, *rest == '.' || (*rest >= 'a' && *rest <= 'z') ? "%c" : "%%%02X",
                              (unsigned char)*rest);
            }
            xml_attribute(xml, "href", buffer_text(&url));
        }
        xml_text(xml, cells->items[column]);
        xml_close(xml);
        xml_close(xml);
    }
    xml_close(xml);
}

void marks_write_overview(Buffer *output, const ExerciseList *exercises, const StudentList *students,
                          const TextList *pages) {
    Buffer body = {.arena = output->arena};
    Xml xml = xml_begin(&body);
    for (size_t index = 0; index < exercises->count; index++) {
        write_common_mistakes(&xml, exercises->items[index], students);
    }
    xml_element(&xml, "h2", "Marks");
    xml_open_as(&xml, "div", "table");
    xml_open(&xml, "table");
    for (size_t row = 0; row <= students->count; row++) {
        const TextList cells = row_of(output->arena, exercises, row ? &students->items[row - 1] : NULL);
        write_row(&xml, &cells, row ? pages->items[row - 1] : NULL);
    }
    xml_close(&xml);
    xml_close(&xml);
    xml_finish(&xml);
    const TemplateField fields[] = {{"title", "Class overview"},
                                    {"byline", ""},
                                    {"style", resource_find("sheet.css")->text},
                                    {"script", ""},
                                    {"body", buffer_text(&body)},
                                    {0}};
    template_fill(output, "sheet.html", fields);
}
