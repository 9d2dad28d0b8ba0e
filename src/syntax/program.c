#include "syntax/program.h"

#include <stdlib.h>

// What to read, and what was read.
typedef struct {
    const Sort *const *sorts;
    size_t sort_count;
    const ConstructorList *judgements;
    const Term *term;
} Request;

bool program_try_dialects(Parser *parser, DialectReader *read, void *context) {
    const Dialect dialects[] = {parser->dialect,
                                {true, true, true, false},
                                {true, true, true, true},
                                {parser->dialect.closes_if, parser->dialect.closes_loops, false, true}};
    bool has_end = false;
    for (size_t index = 0; index < parser->tokens.count; index++) {
        has_end |= parser_token_is(parser, &parser->tokens.items[index], "end");
    }
    const size_t start = parser->position;
    ParseFailure furthest = {0};
    for (size_t attempt = 0; attempt < COUNT_OF(dialects); attempt++) {
        if (attempt > 0 && !(dialects[attempt].end_closes ? has_end : dialects[attempt].closes_if)) {
            continue;
        }
        parser_restart(parser);
        parser->position = start;
        parser->dialect = dialects[attempt];
        if (read(parser, context) && parser_expect_end(parser)) {
            return true;
        }
        if (parser->exceeded != LIMIT_COUNT) {
            return false;
        }
        if (attempt == 0 || parser->failure.position > furthest.position) {
            furthest = parser->failure;
        }
    }
    parser->failure = furthest;
    return false;
}

// program = ["program" name [";"]] term ["."]
static bool read_request(Parser *parser, void *context) {
    Request *request = context;
    if (request->judgements) {
        request->term = parser_judgement(parser, request->judgements);
        return request->term != NULL;
    }
    if (parser_at(parser, "program") && parser_peek(parser, 1)->kind == TOKEN_WORD) {
        parser->position += 2;
        parser_accept(parser, ";");
    }
    const size_t start = parser->position;
    for (size_t index = 0; index < request->sort_count; index++) {
        parser->position = start;
        request->term = parser_term(parser, request->sorts[index], LEVEL_ANY);
        if (request->term && parser->position > start) {
            parser->position += parser_at(parser, ".") && parser_peek(parser, 1)->kind == TOKEN_END;
            if (parser_expect_end(parser)) {
                return true;
            }
        }
    }
    return false;
}

static bool parse(Parser *parser, TermStore *store, Diagnostics *diagnostics, const Source *source, ParseMode mode,
                  Request *request) {
    return parser_start(parser, store, diagnostics, program_span(source), mode) &&
           (program_try_dialects(parser, read_request, request) || parser_report(parser));
}

static int compare_occurrences(const void *first, const void *second) {
    const Occurrence *left = first;
    const Occurrence *right = second;
    if (left->term != right->term) {
        return (uintptr_t)left->term < (uintptr_t)right->term ? -1 : 1;
    }
    return (left->start > right->start) - (left->start < right->start);
}

const Program *program_parse(TermStore *store, Diagnostics *diagnostics, const Source *source, const Sort *const *sorts,
                             size_t sort_count) {
    Parser parser;
    Request request = {.sorts = sorts, .sort_count = sort_count};
    if (!parse(&parser, store, diagnostics, source, MODE_PROGRAM, &request)) {
        return NULL;
    }
    for (size_t index = 0; index < parser.warnings.list.count; index++) {
        VECTOR_PUSH(diagnostics->arena, diagnostics->list, parser.warnings.list.items[index]);
    }
    Program *program = ARENA_NEW(store->arena, Program);
    *program = (Program){source, request.term, parser.occurrences};
    if (program->statements.count) {
        qsort(program->statements.items, program->statements.count, sizeof(Occurrence), compare_occurrences);
    }
    return program;
}

const Term *program_parse_judgement(TermStore *store, Diagnostics *diagnostics, const Source *source,
                                    const ConstructorList *forms) {
    Parser parser;
    Request request = {.judgements = forms};
    return parse(&parser, store, diagnostics, source, MODE_VALUE, &request) ? request.term : NULL;
}

const Term *program_parse_value(TermStore *store, Diagnostics *diagnostics, const Source *source, const Sort *sort) {
    Parser parser;
    Request request = {.sorts = &sort, .sort_count = 1};
    return parse(&parser, store, diagnostics, source, MODE_VALUE, &request) ? request.term : NULL;
}

Span program_find(const Program *program, const Term *statement, Span within) {
    const Occurrence wanted = {statement, within.start, within.end};
    const Occurrence *occurrences = program->statements.items;
    size_t low = 0;
    for (size_t high = program->statements.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare_occurrences(&occurrences[middle], &wanted) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == program->statements.count || occurrences[low].term != statement || occurrences[low].end > within.end) {
        return NO_SPAN;
    }
    return (Span){program->source, occurrences[low].start, occurrences[low].end};
}
