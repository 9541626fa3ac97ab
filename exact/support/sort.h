/* Sorting of item numbers by a comparison that needs context, which qsort cannot pass. */
#ifndef TAUT_EXACT_SUPPORT_SORT_H
#define TAUT_EXACT_SUPPORT_SORT_H

#include <stddef.h>

/* Negative if item a comes before item b. */
typedef int (*taut_order)(void *data, int a, int b);

/* Stable, and O(n log n) on every input. */
void taut_sort(int *items, int count, taut_order order, void *data);

/* The same for an array of any type, which is the data of the comparison. */
void taut_sort_elements(void *elements, int count, size_t size, taut_order order);

#endif
