// For MADV_HUGEPAGE, a hint that is left out where the system lacks it.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

// Under AddressSanitizer, what lies between the blocks of a chunk is out of bounds too.
#if defined(__has_feature)
#if __has_feature(address_sanitizer) && !defined(__SANITIZE_ADDRESS__)
#define HAS_SANITIZER
#endif
#endif
#if defined(HAS_SANITIZER) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
enum { GUARD_SIZE = 64 };
#else
#define ASAN_POISON_MEMORY_REGION(block, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(block, size) ((void)0)
enum { GUARD_SIZE = 0 };
#endif

enum {
    ALIGNMENT = 8,
    CHUNK_SIZE = 120 * 1024,
    // A block this large has a chunk to itself, so that growing it leaves no dead copy behind.
    LARGE_SIZE = 16 * 1024,
    // Once an arena has taken this much, its chunks are huge pages, which saves most of the time in page faults.
    HUGE_PAGE = 2 * 1024 * 1024,
};

typedef struct Chunk {
    struct Chunk *previous, *next;
    size_t size;
    max_align_t bytes[];
} Chunk;

struct Arena {
    char *free, *end; // the unused part of `current`
    Chunk *current, *chunks;
    Arena *root, *next_scratch;
    jmp_buf *escape;
    size_t taken;         // in chunks for small blocks, since the last reset
    size_t size, ceiling; // kept in the root
};

Arena *arena_create(jmp_buf *escape) {
    Arena *arena = calloc(1, sizeof *arena);
    if (arena) {
        *arena = (Arena){.root = arena, .escape = escape, .ceiling = SIZE_MAX / 2};
    }
    return arena;
}

Arena *arena_create_scratch(Arena *parent) {
    Arena *root = parent->root;
    Arena *scratch = ARENA_NEW(root, Arena);
    *scratch = (Arena){.root = root, .next_scratch = root->next_scratch};
    root->next_scratch = scratch;
    return scratch;
}

static void free_chunks_except(Arena *arena, const Chunk *kept) {
    for (Chunk *chunk = arena->chunks, *next = NULL; chunk; chunk = next) {
        next = chunk->next;
        if (chunk != kept) {
            arena->root->size -= chunk->size;
            free(chunk);
        }
    }
}

void arena_reset(Arena *scratch) {
    free_chunks_except(scratch, scratch->current);
    scratch->chunks = scratch->current;
    scratch->taken = 0;
    if (scratch->current) {
        scratch->current->previous = scratch->current->next = NULL;
        scratch->free = (char *)scratch->current->bytes;
        ASAN_POISON_MEMORY_REGION(scratch->free, scratch->current->size);
    }
}

void arena_destroy(Arena *arena) {
    for (Arena *scratch = arena->next_scratch; scratch; scratch = scratch->next_scratch) {
        free_chunks_except(scratch, NULL);
    }
    free_chunks_except(arena, NULL);
    free(arena);
}

size_t arena_size(const Arena *arena) {
    return arena->root->size;
}

void arena_set_escape(Arena *arena, jmp_buf *escape) {
    arena->root->escape = escape;
}

void arena_set_ceiling(Arena *arena, size_t bytes) {
    arena->root->ceiling = bytes;
}

_Noreturn void arena_exhausted(const Arena *arena) {
    longjmp(*arena->root->escape, 1);
}

static void *allocate_huge(size_t size) {
    void *block = NULL;
    if (posix_memalign(&block, HUGE_PAGE, size) != 0) {
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    (void)madvise(block, size, MADV_HUGEPAGE);
#endif
    return block;
}

// Makes a chunk, or changes the size of `old`, and links it into the arena.
static Chunk *place_chunk(Arena *arena, Chunk *old, size_t size) {
    Arena *root = arena->root;
    const size_t others = root->size - (old ? old->size : 0);
    if (size > root->ceiling || others > root->ceiling - size) {
        arena_exhausted(arena);
    }
    Chunk *chunk = !old && sizeof(Chunk) + size >= HUGE_PAGE ? allocate_huge(sizeof(Chunk) + size)
                                                             : realloc(old, sizeof(Chunk) + size);
    if (!chunk) {
        arena_exhausted(arena);
    }
    if (!old) {
        chunk->previous = NULL;
        chunk->next = arena->chunks;
    }
    *(chunk->previous ? &chunk->previous->next : &arena->chunks) = chunk;
    if (chunk->next) {
        chunk->next->previous = chunk;
    }
    chunk->size = size;
    root->size = others + size;
    return chunk;
}

static size_t padded(size_t size) {
    return (size + GUARD_SIZE + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static void *cut(Arena *arena, size_t size) {
    void *block = arena->free;
    arena->free += padded(size);
    ASAN_UNPOISON_MEMORY_REGION(block, size);
    return block;
}

static size_t next_chunk_size(const Arena *arena) {
    // Reading the rules takes most of a huge page, so a run that has got going may as well have one.
    if (arena->taken < (arena == arena->root ? CHUNK_SIZE : HUGE_PAGE)) {
        return CHUNK_SIZE;
    }
    // Aligning a chunk wastes a huge page of address space, which counts under `ulimit -v`, so chunks grow.
    const size_t pages = 1 + arena->taken / 16 / HUGE_PAGE;
    return pages * HUGE_PAGE - sizeof(Chunk);
}

static void *take_from_new_chunk(Arena *arena, size_t size) {
    if (size >= LARGE_SIZE) {
        return place_chunk(arena, NULL, size)->bytes;
    }
    const size_t chunk_size = next_chunk_size(arena);
    arena->current = place_chunk(arena, NULL, chunk_size);
    arena->taken += chunk_size;
    arena->free = (char *)arena->current->bytes;
    arena->end = arena->free + chunk_size;
    ASAN_POISON_MEMORY_REGION(arena->free, chunk_size);
    return cut(arena, size);
}

void *arena_take(Arena *arena, size_t size) {
    const bool fits = size < LARGE_SIZE && arena->free && padded(size) <= (size_t)(arena->end - arena->free);
    return fits ? cut(arena, size) : take_from_new_chunk(arena, size);
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    if (count > 1 && size > SIZE_MAX / count) {
        arena_exhausted(arena);
    }
    return memset(arena_take(arena, count * size), 0, count * size);
}

void *arena_resize(Arena *arena, void *block, size_t old_size, size_t new_size) {
    if (old_size >= LARGE_SIZE && (new_size >= LARGE_SIZE || new_size == 0)) {
        Chunk *chunk = (Chunk *)(void *)((char *)block - offsetof(Chunk, bytes));
        return place_chunk(arena, chunk, new_size)->bytes;
    }
    void *moved = arena_take(arena, new_size);
    if (block) {
        memcpy(moved, block, old_size < new_size ? old_size : new_size);
    }
    return moved;
}

char *arena_copy_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_take(arena, length + 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *arena_format_list(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0) {
        arena_exhausted(arena);
    }
    char *text = arena_take(arena, (size_t)length + 1);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_format_list(arena, format, arguments);
    va_end(arguments);
    return text;
}
