/* The priority queue: item numbers by rising key. A zeroed one is empty. */
#ifndef TAUT_EXACT_SUPPORT_HEAP_H
#define TAUT_EXACT_SUPPORT_HEAP_H

#include <stdbool.h>

#include "exact/support/array.h"
#include "exact/support/sort.h"

typedef struct {
    double key;
    int item;
} taut_heap_entry;

typedef struct {
    TAUT_ARRAY(taut_heap_entry) entries;
    taut_order order; /* among equal keys; without it, the smaller item comes first */
    void *data;
} taut_heap;

static inline bool taut_heap_before(const taut_heap *heap, taut_heap_entry a, taut_heap_entry b)
{
    if (a.key != b.key)
        return a.key < b.key;
    return heap->order ? heap->order(heap->data, a.item, b.item) < 0 : a.item < b.item;
}

static inline void taut_heap_raise(taut_heap *heap, int hole, taut_heap_entry entry)
{
    taut_heap_entry *at = heap->entries.at;
    while (hole > 0 && taut_heap_before(heap, entry, at[(hole - 1) / 2])) {
        at[hole] = at[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    at[hole] = entry;
}

static inline void taut_heap_push(taut_heap *heap, double key, int item)
{
    TAUT_RESERVE(&heap->entries, heap->entries.count + 1);
    taut_heap_raise(heap, heap->entries.count++, (taut_heap_entry){key, item});
}

static inline bool taut_heap_is_empty(const taut_heap *heap)
{
    return heap->entries.count == 0;
}

static inline taut_heap_entry taut_heap_top(const taut_heap *heap)
{
    return heap->entries.at[0];
}

/* The hole sinks to a leaf before the last entry fills it: one comparison a level, not two. */
static inline taut_heap_entry taut_heap_pop(taut_heap *heap)
{
    taut_heap_entry *at = heap->entries.at, top = at[0];
    int count = --heap->entries.count, hole = 0;
    for (int child = 1; child < count; child = 2 * hole + 1) {
        child += taut_heap_before(heap, at[child + 1], at[child]);
        at[hole] = at[child];
        hole = child;
    }
    if (hole < count)
        taut_heap_raise(heap, hole, at[count]);
    return top;
}

static inline void taut_heap_clear(taut_heap *heap)
{
    TAUT_RELEASE(&heap->entries);
}

#endif
