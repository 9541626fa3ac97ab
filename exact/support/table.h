/* The hash table: from keys of a fixed number of integers to an integer. Set width, and zero the
 * rest. */
#ifndef TAUT_EXACT_SUPPORT_TABLE_H
#define TAUT_EXACT_SUPPORT_TABLE_H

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

#endif
