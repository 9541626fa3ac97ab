/* The hash table: from keys of a fixed number of integers to an integer. Set width, and zero the
 * rest. */
#ifndef TAUT_EXACT_SUPPORT_TABLE_H
#define TAUT_EXACT_SUPPORT_TABLE_H

#include <stdint.h>

typedef struct {
    int width;
    int *slots; /* each is its key and then its value */
    int capacity, count;
} taut_table;

/* Where the key's value is: -1 for a new key, which the caller must then set to something else.
 * The place holds until the next call. */
int *taut_table_at(taut_table *table, const int *key);

/* The key's value, or -1. */
int taut_table_get(const taut_table *table, const int *key);

void taut_table_clear(taut_table *table);

enum { TAUT_ADDRESS_WIDTH = sizeof(uintptr_t) / sizeof(int) };

typedef union {
    uintptr_t address;
    int key[TAUT_ADDRESS_WIDTH];
} taut_address_key;

static inline taut_address_key taut_key_of(const void *address)
{
    return (taut_address_key){(uintptr_t)address};
}

#endif
