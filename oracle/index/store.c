/* The store of records while an index is built: a hash table finds a record that is there
 * already. */
#include "exact/support/random.h"
#include "oracle/index/records.h"

void taut_store_init(taut_store *store)
{
    *store = (taut_store){.known = {.width = 1 + TAUT_MOST_FIELDS}};
    TAUT_PUSH(&store->words, TAUT_NO_RECORD);
}

void taut_store_clear(taut_store *store)
{
    TAUT_RELEASE(&store->words);
    taut_table_clear(&store->known);
}

int taut_store_add(taut_store *store, const void *record)
{
    int key[1 + TAUT_MOST_FIELDS] = {0},
                width = 1 + taut_record_schemas[*(const int *)record].count;
    memcpy(key, record, (size_t)width * sizeof *key);
    int *position = taut_table_at(&store->known, key);
    if (*position < 0) {
        *position = store->words.count;
        for (int i = 0; i < width; i++)
            TAUT_PUSH(&store->words, key[i]);
    }
    return *position;
}

/* Of as many elements as a span has room for, or as are left. */
static int add_array_node(taut_store *store, const int *elements, int left, int span)
{
    if (span == 1)
        return *elements;
    taut_array_node_record node = {TAUT_RECORD_ARRAY_NODE, {0}};
    int any = 0, child_span = span >> TAUT_ARRAY_NODE_BITS;
    for (int i = 0, first = 0; first < span && first < left; first += child_span)
        any |= node.children[i++] =
            add_array_node(store, elements + first, left - first, child_span);
    return any ? taut_store_add(store, &node) : 0;
}

int taut_store_array(taut_store *store, const int *elements, int size)
{
    int span = 1;
    while (span < size)
        span <<= TAUT_ARRAY_NODE_BITS;
    return add_array_node(store, elements, size, span);
}

/* Leaves rest at zero. */
static int add_limbs(taut_store *store, fmpz_t rest)
{
    int limbs = 0;
    for (; !fmpz_is_zero(rest); fmpz_fdiv_q_2exp(rest, rest, 32))
        limbs = taut_store_add(
            store, &(taut_limb_record){TAUT_RECORD_LIMB,
                                       (int)(uint32_t)fmpz_fdiv_ui(rest, UWORD(1) << 32), limbs});
    return limbs;
}

int taut_store_fraction(taut_store *store, const fmpq_t value)
{
    taut_fraction_record fraction = {TAUT_RECORD_FRACTION, fmpq_sgn(value), 0, 0};
    fmpz_t rest;
    fmpz_init(rest);
    fmpz_abs(rest, fmpq_numref(value));
    fraction.numerator = add_limbs(store, rest);
    fmpz_sub_ui(rest, fmpq_denref(value), 1);
    fraction.denominator = add_limbs(store, rest);
    fmpz_clear(rest);
    return taut_store_add(store, &fraction);
}

static int copy(taut_store *store, const int *words, int *copies, int record)
{
    if (record == 0 || copies[record] != 0)
        return copies[record];
    const taut_record_schema *schema = &taut_record_schemas[words[record]];
    int own[1 + TAUT_MOST_FIELDS] = {words[record]};
    for (int i = 1; i <= schema->count; i++)
        own[i] = taut_field_is_record(schema->fields[i - 1])
                     ? copy(store, words, copies, words[record + i])
                     : words[record + i];
    return copies[record] = taut_store_add(store, own);
}

static void copy_map_types(taut_store *store, const int *words, int *copies, int record)
{
    const taut_record_schema *schema = &taut_record_schemas[words[record]];
    if (words[record] == TAUT_RECORD_MAP_TYPE || words[record] == TAUT_RECORD_BOX ||
        words[record] == TAUT_RECORD_DAG_NODE)
        copy(store, words, copies, record);
    for (int i = 0; copies[record] == 0 && i < schema->count; i++)
        if (taut_field_is_record(schema->fields[i]))
            copy_map_types(store, words, copies, words[record + 1 + i]);
}

/* The map types go first. That keeps the trees over the cells together, in few lines of the
 * cache. */
void taut_store_copy(taut_store *store, const taut_store *other, int *records, int count)
{
    int *copies = TAUT_NEW(int, other->words.count);
    for (int i = 0; i < count; i++)
        copy_map_types(store, other->words.at, copies, records[i]);
    for (int i = 0; i < count; i++)
        records[i] = copy(store, other->words.at, copies, records[i]);
    free(copies);
}

/* The key in the middle half with the highest hash. That half moves by one position at most when a
 * key comes or goes, and so seldom has another such key. */
int taut_pivot_of(const int *keys, taut_run run)
{
    int pivot = run.first;
    uint32_t highest = 0;
    for (int i = run.first + run.count / 4; i < run.first + run.count - run.count / 4; i++) {
        uint64_t state = (uint32_t)keys[i];
        state = taut_random(&state);
        uint32_t hash = taut_random(&state);
        pivot = hash >= highest ? i : pivot;
        highest = hash >= highest ? hash : highest;
    }
    return pivot;
}
