/* Allocation. GMP cannot recover from exhausted memory, so nothing here returns NULL either: the
 * process-wide handler runs instead, and must not return. */
#ifndef TAUT_EXACT_SUPPORT_MEMORY_H
#define TAUT_EXACT_SUPPORT_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

/* Zeroed memory for count elements; release it with free. */
__attribute__((returns_nonnull)) void *taut_allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *taut_reallocate(void *memory, size_t count, size_t size);
__attribute__((returns_nonnull)) char *taut_copy_string(const char *string);

/* count integers, each set to value. */
__attribute__((returns_nonnull)) int *taut_filled(int count, int value);

/* Routes failed allocations of taut, GMP and FLINT to handler. Without one, they abort. */
void taut_memory_set_handler(void (*handler)(void));
_Noreturn void taut_memory_exhausted(void);

#define TAUT_NEW(type, count) ((type *)taut_allocate((size_t)(count), sizeof(type)))
#define TAUT_COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
