/* Disjoint sets of the numbers below a count, as an array of parents that the caller frees. */
#ifndef TAUT_EXACT_SUPPORT_SETS_H
#define TAUT_EXACT_SUPPORT_SETS_H

#include <stdbool.h>

#include "exact/support/memory.h"

static inline int *taut_sets_new(int count)
{
    int *parent = TAUT_NEW(int, count);
    for (int i = 0; i < count; i++)
        parent[i] = i;
    return parent;
}

/* The least item of the set. */
static inline int taut_sets_find(int *parent, int item)
{
    while (parent[item] != item)
        item = parent[item] = parent[parent[item]];
    return item;
}

/* Returns whether the sets were two. */
static inline bool taut_sets_unite(int *parent, int a, int b)
{
    a = taut_sets_find(parent, a);
    b = taut_sets_find(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

/* Numbers the sets from 0 in the order of their least items, and returns how many there are. */
static inline int taut_sets_number(int *numbers, int *parent, int count)
{
    int sets = 0;
    for (int i = 0; i < count; i++) {
        int least = taut_sets_find(parent, i);
        numbers[i] = least == i ? sets++ : numbers[least];
    }
    return sets;
}

#endif
