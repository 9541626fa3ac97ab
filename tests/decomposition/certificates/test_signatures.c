/* Signatures that are stored as differences, against the plain strings. */
#include "tests/support/support.h"

#include "oracle/decomposition/certificates/signatures.h"

static void release_store(void *store)
{
    taut_signatures_clear(store);
    free(store);
}

static taut_signatures *kept_store(void)
{
    return keep(TAUT_NEW(taut_signatures, 1), release_store);
}

static const char *spelled(const taut_signatures *store, int number)
{
    return keep_string(taut_signatures_spell(store, number));
}

/* The string of that number, in the order of length, over a, b and the comma. */
static const char *short_string(int number)
{
    taut_text text = {0};
    for (; number > 0; number = (number - 1) / 3)
        taut_text_add_char(&text, "ab,"[(number - 1) % 3]);
    return keep_string(taut_text_take(&text));
}

/* Those have empty entries, repeated ones, and ones that start another. */
TEST(signatures_of_up_to_five_characters_are_spelled_from_each_other)
{
    enum { STRINGS = 1 + 3 + 9 + 27 + 81 + 243 };
    for (int i = 0; i < STRINGS; i++) {
        taut_signatures *store = kept_store();
        const char *base = short_string(i);
        assert_int_equal(taut_signatures_add(store, base, -1, NULL), 0);
        for (int k = 0; k < STRINGS; k++)
            assert_int_equal(taut_signatures_add(store, short_string(k), 0, base), k + 1);
        assert_string_equal(spelled(store, 0), base);
        for (int k = 0; k < STRINGS; k++)
            assert_string_equal(spelled(store, k + 1), short_string(k));
        release_kept();
    }
}

/* Replaces up to so many bytes, anywhere, by up to so many others. */
static const char *changed(const char *old, int most)
{
    int size = (int)strlen(old), at = random_below(size + 1), dropped = random_below(most + 1);
    taut_text text = {0};
    taut_text_add_bytes(&text, old, (size_t)at);
    for (int added = random_below(most + 1); added > 0; added--)
        taut_text_add_char(&text, "012:;,,"[random_below(7)]);
    taut_text_add(&text, at + dropped < size ? old + at + dropped : "");
    return keep_string(taut_text_take(&text));
}

TEST(signatures_are_spelled_after_any_changes)
{
    enum { COUNT = 400 };
    for (int round = 0; round < rounds(10); round++) {
        taut_signatures *store = kept_store();
        const char *plain[COUNT] = {changed("", 1000)};
        taut_signatures_add(store, plain[0], -1, NULL);
        for (int i = 1; i < COUNT; i++) {
            int base = round % 2 ? i - 1 : random_below(i);
            plain[i] = plain[base];
            for (int changes = random_below(5); changes > 0; changes--)
                plain[i] = changed(plain[i], random_below(4) ? 6 : 100);
            assert_int_equal(taut_signatures_add(store, plain[i], base, plain[base]), i);
        }
        for (int i = 0; i < COUNT; i++) {
            assert_string_equal(spelled(store, i), plain[i]);
            assert_true(store->all.at[i].hash == taut_signature_hash(plain[i]));
        }
        release_kept();
    }
}

/* A long chain, in which each signature lacks another of a thousand entries. Only where the chain
 * starts anew is one stored whole. */
TEST(signatures_that_differ_in_few_entries_take_few_bytes_and_few_steps)
{
    enum { COUNT = 200, ENTRIES = 1000, MOST_STEPS = 64 };
    taut_signatures *store = kept_store();
    const char *last = NULL;
    for (int i = 0, whole = 0; i < COUNT; i++) {
        taut_text text = {0};
        for (int k = 0, missing = random_below(ENTRIES); k < ENTRIES; k++)
            if (k != missing)
                taut_text_format(&text, "%sv%d", text.size ? "," : "", k);
        const char *own = keep_text(&text);
        size_t before = store->bytes.size;
        taut_signatures_add(store, own, i - 1, last);
        assert_string_equal(spelled(store, i), own);
        int steps = 0;
        for (int k = i; store->all.at[k].base >= 0; k = store->all.at[k].base)
            steps++;
        whole += steps == 0;
        assert_true(steps <= MOST_STEPS && whole <= 1 + i / MOST_STEPS);
        assert_true(steps == 0 ||
                    (store->bytes.size - before <= 16 && store->all.at[i].edits.count <= 3));
        last = own;
    }
}

/* Parts store it. The values are the published test vectors of FNV-1a. */
TEST(signatures_have_the_hash_of_fowler_noll_and_vo)
{
    assert_true(taut_signature_hash("") == 0xcbf29ce484222325U);
    assert_true(taut_signature_hash("a") == 0xaf63dc4c8601ec8cU);
    assert_true(taut_signature_hash("foobar") == 0x85944171f73967e8U);
}
