#include "exact/support/table.h"

#include <stdint.h>
#include <string.h>

#include "exact/support/memory.h"

enum { FIRST_CAPACITY = 256 };

/* The slot with the key, or the free one where it belongs. */
static int *slot_of(const taut_table *table, const int *key)
{
    uint64_t hash = 0;
    for (int i = 0; i < table->width; i++)
        hash = (hash + (unsigned)key[i]) * 0x9e3779b97f4a7c15U;
    for (size_t at = hash >> 32;; at++) {
        int *slot =
            table->slots + (at & (size_t)(table->capacity - 1)) * (size_t)(table->width + 1);
        if (slot[table->width] < 0 || memcmp(slot, key, (size_t)table->width * sizeof *key) == 0)
            return slot;
    }
}

static void grow(taut_table *table)
{
    taut_table old = *table;
    size_t size = (size_t)old.width + 1;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    table->slots = taut_filled(table->capacity * (old.width + 1), -1);
    for (size_t i = 0; i < (size_t)old.capacity; i++) {
        const int *slot = old.slots + i * size;
        if (slot[old.width] >= 0)
            memcpy(slot_of(table, slot), slot, size * sizeof *slot);
    }
    free(old.slots);
}

int *taut_table_at(taut_table *table, const int *key)
{
    if (2 * table->count >= table->capacity)
        grow(table);
    int *slot = slot_of(table, key);
    table->count += slot[table->width] < 0;
    memcpy(slot, key, (size_t)table->width * sizeof *key);
    return slot + table->width;
}

int taut_table_get(const taut_table *table, const int *key)
{
    return table->count ? slot_of(table, key)[table->width] : -1;
}

void taut_table_clear(taut_table *table)
{
    free(table->slots);
    *table = (taut_table){.width = table->width};
}
