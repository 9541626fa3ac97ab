/* Failure and allocation. Aborting keeps a broken test from passing for an answer. */
#ifndef TESTS_REFERENCE_SUPPORT_H
#define TESTS_REFERENCE_SUPPORT_H

#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void ref_fail(const char *what, const char *where)
{
    fprintf(stderr, "reference: %s \"%.40s\"\n", what, where);
    abort();
}

/* Never null, even for no elements. */
static inline void *ref_resize(void *array, size_t count, size_t size)
{
    void *resized = realloc(array, (count ? count : 1) * size);
    if (!resized)
        ref_fail("out of memory in", __func__);
    return resized;
}

/* Appends an uninitialised element and yields its address. The array may move. */
#define REF_PUSH(array, count)                                                                     \
    ((array) = ref_resize(array, (count) + 1, sizeof *(array)), &(array)[(count)++])

#endif
