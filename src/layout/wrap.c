#include "layout/wrap.h"

#include "base/unicode.h"

// Breaking inside a word or number is the last resort, and only after a line is at least this full is a better
// place sought than the last one that fits.
enum { PENALTY_INSIDE_ATOM = UINT16_MAX };
static const double least_fill = 0.45;

static void split_atom(const Typeface *type, const Atom *atom, double width, Phrase *pieces) {
    Atom piece = *atom;
    piece.subscript = piece.superscript = NULL;
    piece.primes = 0;
    for (const char *start = atom->text; *start;) {
        const char *end = start;
        for (double used = 0; *end;) {
            char bytes[UNICODE_MAX_BYTES + 1] = {0};
            const char *next = end;
            unicode_encode(unicode_next(&next), bytes);
            piece.text = bytes;
            used += typeset_atom(type, &piece, 0, NULL, NULL);
            if (used > width && end > start) {
                break;
            }
            end = next;
        }
        Atom added = *end ? piece : *atom;
        added.text = arena_copy_text(type->arena, start, (size_t)(end - start));
        if (start != atom->text) {
            added.spaced = false;
            added.new_line = 0;
            added.penalty = PENALTY_INSIDE_ATOM;
        }
        VECTOR_PUSH(type->arena, *pieces, added);
        start = end;
    }
}

Phrase wrap_split_atoms(const Typeface *type, const Phrase *phrase, double width) {
    Phrase pieces = {0};
    for (size_t index = 0; index < phrase->count; index++) {
        if (typeset_atom(type, &phrase->items[index], 0, NULL, NULL) > width) {
            // Small pieces let the lines fill evenly.
            split_atom(type, &phrase->items[index], width / 8, &pieces);
        } else {
            VECTOR_PUSH(type->arena, pieces, phrase->items[index]);
        }
    }
    return pieces;
}

// Where the line that begins at `start` should end.
static size_t find_break(const Typeface *type, const Phrase *phrase, size_t start, double width) {
    size_t best = 0;
    size_t last_allowed = 0;
    size_t index = start + 1;
    for (double used = typeset_atom(type, &phrase->items[start], 0, NULL, NULL); index < phrase->count; index++) {
        const Atom *atom = &phrase->items[index];
        if (atom->penalty) {
            last_allowed = index;
            best = used >= least_fill * width && (!best || atom->penalty <= phrase->items[best].penalty) ? index : best;
        }
        used += typeset_gap(type, atom - 1, atom) + typeset_atom(type, atom, 0, NULL, NULL);
        if (used > width) {
            return best ? best : last_allowed ? last_allowed : index;
        }
    }
    return index;
}

void wrap_phrase(const Typeface *type, const Phrase *phrase, double width, double indent, LineList *lines) {
    const double natural = typeset_width(type, phrase);
    if (natural <= width || phrase->count == 0) {
        VECTOR_PUSH(type->arena, *lines, (Line){*phrase, natural, 0});
        return;
    }
    const Phrase atoms = wrap_split_atoms(type, phrase, width - indent);
    for (size_t start = 0; start < atoms.count;) {
        Line line = {.indent = start ? indent : 0};
        const size_t end = find_break(type, &atoms, start, width - line.indent);
        line.phrase = (Phrase){.items = atoms.items + start, .count = end - start};
        line.width = typeset_width(type, &line.phrase);
        VECTOR_PUSH(type->arena, *lines, line);
        start = end;
    }
}
