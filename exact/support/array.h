/* The growable array. A zeroed one is empty. Growing moves the elements, and the macros evaluate
 * their array argument more than once. */
#ifndef TAUT_EXACT_SUPPORT_ARRAY_H
#define TAUT_EXACT_SUPPORT_ARRAY_H

#include <limits.h>

#include "exact/support/memory.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses. */
#define TAUT_ARRAY(type)                                                                           \
    struct {                                                                                       \
        type *at;                                                                                  \
        int count, capacity;                                                                       \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

typedef TAUT_ARRAY(int) taut_ints;

/* Consecutive elements. */
typedef struct {
    int first, count;
} taut_run;

__attribute__((returns_nonnull)) static inline void *taut_array_grown(void *at, int *capacity,
                                                                      int needed, size_t size)
{
    if (at && needed <= *capacity)
        return at;
    if (needed > INT_MAX / 2)
        taut_memory_exhausted();
    int doubled = *capacity < 4 ? 8 : 2 * *capacity;
    *capacity = needed > doubled ? needed : doubled;
    return taut_reallocate(at, (size_t)*capacity, size);
}

#define TAUT_RESERVE(array, needed)                                                                \
    ((array)->at = taut_array_grown((array)->at, &(array)->capacity, needed, sizeof *(array)->at))

/* The address of a new, uninitialised last element. */
#define TAUT_EXTEND(array) (TAUT_RESERVE(array, (array)->count + 1), &(array)->at[(array)->count++])

/* Appends a value, which may be read from the array itself. */
#define TAUT_PUSH(array, ...)                                                                      \
    (TAUT_RESERVE(array, (array)->count + 1), (array)->at[(array)->count] = (__VA_ARGS__),         \
     (void)(array)->count++)

#define TAUT_POP(array) ((array)->at[--(array)->count])
#define TAUT_LAST(array) ((array)->at[(array)->count - 1])

#define TAUT_RELEASE(array)                                                                        \
    (free((array)->at), (array)->at = NULL, (void)((array)->count = (array)->capacity = 0))

#endif
