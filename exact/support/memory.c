#include "exact/support/memory.h"

#include <string.h>

#include "exact/arithmetic.h"

static void (*exhaustion_handler)(void);

_Noreturn void taut_memory_exhausted(void)
{
    if (exhaustion_handler)
        exhaustion_handler();
    abort();
}

void *taut_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory)
        taut_memory_exhausted();
    return memory;
}

void *taut_reallocate(void *memory, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        taut_memory_exhausted();
    void *moved = realloc(memory, bytes ? bytes : 1);
    if (!moved)
        taut_memory_exhausted();
    return moved;
}

char *taut_copy_string(const char *string)
{
    size_t size = strlen(string) + 1;
    return memcpy(taut_reallocate(NULL, size, 1), string, size);
}

int *taut_filled(int count, int value)
{
    int *values = taut_reallocate(NULL, (size_t)count, sizeof(int));
    for (int i = 0; i < count; i++)
        values[i] = value;
    return values;
}

static void *allocate_bytes(size_t size)
{
    return taut_reallocate(NULL, size, 1);
}

static void *reallocate_bytes(void *memory, size_t size)
{
    return taut_reallocate(memory, size, 1);
}

static void *reallocate_for_gmp(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return taut_reallocate(memory, size, 1);
}

void taut_memory_set_handler(void (*handler)(void))
{
    exhaustion_handler = handler;
    mp_set_memory_functions(allocate_bytes, reallocate_for_gmp, NULL);
    __flint_set_memory_functions(allocate_bytes, taut_allocate, reallocate_bytes, free);
}
