// The memory of one run. Everything is freed at once, and allocation never returns NULL.
#ifndef HENCE_BASE_ARENA_H
#define HENCE_BASE_ARENA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#if defined(__GNUC__)
#define PRINTF_LIKE(format_index, first_index) __attribute__((format(printf, format_index, first_index)))
#else
#define PRINTF_LIKE(format_index, first_index)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct Arena Arena;

// Returns NULL without memory. Later failures jump to `escape`, which must outlive the arena.
Arena *arena_create(jmp_buf *escape);
void arena_destroy(Arena *arena);

// Working space that can be emptied again and again. It is destroyed with its parent.
Arena *arena_create_scratch(Arena *parent);
void arena_reset(Arena *scratch);

// Bytes taken from the system by the whole run, scratch arenas included.
size_t arena_size(const Arena *arena);
// Makes the run behave as if the system had only this many bytes to give.
void arena_set_ceiling(Arena *arena, size_t bytes);
void arena_set_escape(Arena *arena, jmp_buf *escape);
// Takes the escape, for a library that has run out of memory.
_Noreturn void arena_exhausted(const Arena *arena);

// Zeroed memory for `count` items, aligned for pointers, doubles and 64-bit integers.
void *arena_allocate(Arena *arena, size_t count, size_t size);
// The same, but not cleared.
void *arena_take(Arena *arena, size_t size);
// Moves a block, which may be anywhere if it is under 16 kB, to one of another size.
// The added bytes are not cleared, and 0 gives the block back.
void *arena_resize(Arena *arena, void *block, size_t old_size, size_t new_size);

char *arena_copy_text(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_format_list(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate(arena, 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, count, sizeof(Type)))

#endif
