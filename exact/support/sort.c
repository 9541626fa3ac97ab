#include "exact/support/sort.h"

#include <string.h>

#include "exact/support/memory.h"

enum { SHORT_RUN = 6 };

static void insertion_sort(int *items, int count, taut_order order, void *data)
{
    for (int i = 1; i < count; i++) {
        int item = items[i], j = i;
        for (; j > 0 && order(data, item, items[j - 1]) < 0; j--)
            items[j] = items[j - 1];
        items[j] = item;
    }
}

static void merge_sort(int *items, int *spare, int count, taut_order order, void *data)
{
    if (count <= SHORT_RUN) {
        insertion_sort(items, count, order, data);
        return;
    }
    int half = count / 2;
    merge_sort(items, spare, half, order, data);
    merge_sort(items + half, spare, count - half, order, data);
    if (order(data, items[half], items[half - 1]) >= 0)
        return;

    memcpy(spare, items, (size_t)half * sizeof *items);
    int left = 0, right = half;
    for (int out = 0; left < half; out++) {
        if (right < count && order(data, items[right], spare[left]) < 0)
            items[out] = items[right++];
        else
            items[out] = spare[left++];
    }
}

void taut_sort(int *items, int count, taut_order order, void *data)
{
    if (count <= SHORT_RUN) {
        insertion_sort(items, count, order, data);
        return;
    }
    int *spare = TAUT_NEW(int, count / 2);
    merge_sort(items, spare, count, order, data);
    free(spare);
}

void taut_sort_elements(void *elements, int count, size_t size, taut_order order)
{
    if (count < 2)
        return;
    int *items = TAUT_NEW(int, count);
    char *old = memcpy(taut_reallocate(NULL, (size_t)count, size), elements, (size_t)count * size);
    for (int i = 0; i < count; i++)
        items[i] = i;
    taut_sort(items, count, order, old);
    for (int i = 0; i < count; i++)
        memcpy((char *)elements + (size_t)i * size, old + (size_t)items[i] * size, size);
    free(old);
    free(items);
}
