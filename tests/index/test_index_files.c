/* Index files, and indexes as the program and threads meet them. */
#include "tests/support/pairs.h"

#include <pthread.h>

#include "oracle/base/bytes.h"
#include "oracle/io/read/input.h"

static const char *const case_names[] = {"bb", "bp", "pp"};

static taut_text bytes_of(const char *file)
{
    taut_text bytes = {0};
    assert_int_equal(taut_input_read(&bytes, context_with(""), source_file(file)), TAUT_OK);
    keep(bytes.at, free);
    return bytes;
}

/* From halves of the lattice; the first ends lie on the outer ring, and for bb the second too. */
static void put_queries(const char *which)
{
    taut_text rows = {0};
    for (int i = 0; i < 400; i++) {
        int along = random_below(17), low = random_below(2) * 8;
        if (which[0] == 'b')
            taut_text_format(&rows, "%d/2,%d,", along, low);
        else
            taut_text_format(&rows, "%d/9,%d/7,", along, random_below(56));
        taut_text_format(&rows, "%d/7,%d/2\n", which[1] == 'b' ? 63 : 51 + random_below(12),
                         random_below(17));
    }
    put_file("rows.csv", keep_text(&rows));
}

/* The files of tests/data/index-1 and index-2 stay as they are for good. */
TEST(index_files_of_format_1_open_and_answer)
{
    const char *folder = source_file("tests/data/index-1");
    const char *const files[] = {"bb", "bp", "pp", "pp_later"};
    for (int i = 0; i < TAUT_COUNT_OF(files); i++) {
        put_queries(files[i]);
        const char *query =
            format("taut path %s/domain.wkt --queries rows.csv --all --format json", folder);
        run_result indexed = shell("%s --index %s/%s.index --stats", query, folder, files[i]);
        assert_int_equal(indexed.exit_code, 0);
        assert_contains(indexed.err, "queries left to the search: 0\n");
        assert_int_equal(strstr(indexed.err, "a pp index of format 1 is computed anew") != NULL,
                         i >= 2);
        assert_string_equal(indexed.out, shell("%s", query).out);
    }
}

/* Without filters, only the stored maps can answer. */
static void check_stored_maps(const char *folder, const char *file, const char *which,
                              const char *remark)
{
    folder = source_file(folder);
    put_queries(which);
    const char *query =
        format("taut path %s/domain.wkt --queries rows.csv --all --format json", folder);
    run_result indexed = shell("%s --index %s/%s --stats --no-filters", query, folder, file);
    assert_int_equal(indexed.exit_code, 0);
    assert_contains(indexed.err, remark);
    assert_null(strstr(indexed.err, "computed anew"));
    assert_string_equal(indexed.out, shell("%s", query).out);
}

TEST(index_files_of_format_1_that_are_partial_keep_their_maps_of_the_boundary)
{
    check_stored_maps("tests/data/index-1", "pp_partial.index", "bp",
                      "queries left to the search: 0\n");
    check_stored_maps("tests/data/index-1", "pp_partial.index", "pp", "the index is partial");
}

TEST(index_files_of_format_2_open_and_answer)
{
    check_stored_maps("tests/data/index-2", "pp.index", "pp", "queries left to the search: 0\n");
}

TEST(index_files_are_the_same_on_any_threads)
{
    put_file("map.wkt", case_domain("two_triangles"));
    for (int i = 0; i < 3; i++)
        assert_int_equal(
            shell("for n in 1 3; do taut index map.wkt --case %s --threads $n -o $n; done; cmp 1 3",
                  case_names[i])
                .exit_code,
            0);
}

static const char *refusal(const taut_domain *domain, const char *bytes, size_t size)
{
    taut_context *context = context_with("");
    taut_index *index = NULL;
    assert_int_equal(taut_index_parse(&index, context, domain, bytes, size, "file"),
                     TAUT_BAD_INPUT);
    assert_null(index);
    return taut_context_message(context);
}

static void check_refusals(const char *folder, const char *file)
{
    const char *wkt = contents_of(source_file(format("%s/domain.wkt", folder)));
    const taut_domain *domain = domain_of(context_with(""), wkt);
    taut_text bytes = bytes_of(format("%s/%s", folder, file));
    assert_contains(refusal(domain, "", 0), "file: the file is empty");
    assert_contains(refusal(domain, wkt, strlen(wkt)), "file: this is no index");
    assert_contains(refusal(domain, bytes.at, bytes.size + 1), "altered");
    for (size_t at = 1; at < bytes.size; at += at < 64 || at + 300 > bytes.size ? 1 : 211) {
        assert_contains(refusal(domain, bytes.at, at), "cut short");
        bytes.at[at] ^= 4;
        const char *message = refusal(domain, bytes.at, bytes.size);
        assert_contains(message, at < 8    ? "no index"
                                 : at < 12 ? "newer"
                                 : at < 20 ? "its header says"
                                           : "checksum");
        bytes.at[at] ^= 4;
    }
    assert_contains(refusal(domain_of(context_with(""), FRAME), bytes.at, bytes.size),
                    "another domain");
    assert_contains(refusal(domain_of(context_with("obstacles"), wkt), bytes.at, bytes.size),
                    "another domain");
    assert_contains(refusal(domain_of(context_with("pinch=blocked"), wkt), bytes.at, bytes.size),
                    "built with --pinch open");
}

TEST(index_files_that_are_cut_altered_newer_or_foreign_are_refused)
{
    check_refusals("tests/data/index-1", "bb.index");
    check_refusals("tests/data/index-1", "pp.index");
    check_refusals("tests/data/index-2", "pp.index");
}

static void mend_checksum(taut_text *bytes)
{
    bytes->size -= 8;
    taut_put_fixed(bytes, taut_hash(taut_text_span(bytes)), 8);
}

TEST(index_files_with_records_of_the_other_format_are_refused)
{
    for (int version = 1; version <= 2; version++) {
        const char *folder = format("tests/data/index-%d", version);
        const char *wkt = contents_of(source_file(format("%s/domain.wkt", folder)));
        taut_text bytes = bytes_of(format("%s/pp.index", folder));
        bytes.at[8] = (char)(3 - version);
        mend_checksum(&bytes);
        assert_contains(refusal(domain_of(context_with(""), wkt), bytes.at, bytes.size),
                        "its records make no sense at byte");
    }
}

/* What opens may give any path, but each query ends with one. */
TEST(index_files_with_a_wrong_byte_and_a_right_checksum_are_refused_or_safe)
{
    enum { FIRST_RECORD = 31 };
    taut_context *context = context_with("no-filters");
    const taut_domain *domain =
        domain_of(context, contents_of(source_file("tests/data/index-2/domain.wkt")));
    taut_text bytes = bytes_of("tests/data/index-2/pp.index");
    int refused = 0;
    for (int round = 0; round < rounds(300); round++) {
        char *byte = bytes.at + FIRST_RECORD + random_below((int)bytes.size - FIRST_RECORD - 8);
        char before = *byte;
        *byte = (char)random_below(256);
        mend_checksum(&bytes);
        taut_index *index = NULL;
        if (taut_index_parse(&index, context, domain, bytes.at, bytes.size, "file") != TAUT_OK) {
            assert_contains(taut_context_message(context), "file: the index is damaged");
            refused++;
        }
        taut_context_use_index(context, index);
        for (int i = 0; index && i < 20; i++) {
            taut_path *path = NULL;
            const taut_xy *s = xy_of(context, format("%d/7,%d/7", 1 + i % 13, 1 + 2 * i));
            assert_int_equal(taut_path_find(&path, context, domain, s, xy_of(context, "7.1,4.3")),
                             TAUT_OK);
            assert_true(taut_path_size(path) >= 2);
            taut_path_free(path);
        }
        taut_context_use_index(context, NULL);
        taut_index_free(index);
        *byte = before;
    }
    assert_in_range(refused, rounds(300) / 4, rounds(300));
}

TEST(index_fingerprints_are_of_the_domain_and_not_of_its_file)
{
    put_file("map.wkt", "POLYGON ((0 0, 3 0, 3 3, 0 3), (1 1, 1.1 2, 2 1))");
    put_file("map.json", "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[3,0],[3,3],[0,3],[0,0]],[["
                         "1,1],[1.10,2],[2,1],[1,1]]]}");
    assert_int_equal(shell("taut index map.wkt --case bb -o i").exit_code, 0);
    assert_int_equal(shell("taut path map.json --index i --from 0,0 --to 3,3").exit_code, 0);
    run_result rounded = shell("taut path map.wkt --numbers f64 --index i --from 0,0 --to 3,3");
    assert_int_equal(rounded.exit_code, 2);
    assert_contains(rounded.err, "i: the index is for another domain than map.wkt");
}

TEST(index_queries_outside_the_case_are_errors)
{
    put_file("map.wkt", FRAME);
    shell("for c in bb bp; do taut index map.wkt --case $c -o $c; done");
    run_result result = shell("taut path map.wkt --index bb --from 0,0 --to 2.5,2.5");
    assert_int_equal(result.exit_code, 2);
    assert_contains(
        result.err,
        "case bb, for queries with both ends on the boundary, but the end (2.5, 2.5) is inside");
    assert_int_equal(shell("taut path map.wkt --index bp --to 0,0 --from 2.5,2.5").exit_code, 0);
    assert_contains(shell("taut path map.wkt --index bp --from .5,.5 --to 2.5,2.5").err,
                    "are both inside");
    assert_contains(shell("taut path map.wkt --index bp --from 0,0 --to 1.5,1.5").err,
                    "outside the domain");
    assert_contains(shell("taut index map.wkt --case pb -o pb").err, "must be bb, bp or pp");
    assert_contains(shell("taut index map.wkt --case bb").err, "-o FILE");

    put_file("claims.csv", "0,0,3,3,4.47213595499958\n0,0,3,3,5\n.5,.5,3,3,4\n");
    result = shell("taut check map.wkt claims.csv --index bb");
    assert_contains(result.out, "1 certified, 1 refuted, 0 undecided, 1 bad row");
    assert_contains(result.err, "claims.csv:3: bb is an index of case bb");
}

TEST(index_that_is_stopped_is_partial_and_still_right)
{
    put_file("map.wkt", FRAME);
    assert_int_equal(shell("taut index map.wkt --case pp --time-limit 1e-9 -o i").exit_code, 3);
    run_result result = shell("taut path map.wkt --index i --from .5,.25 --to 3,3");
    assert_contains(result.err, "the index is partial");
    assert_string_equal(result.out, shell("taut path map.wkt --from .5,.25 --to 3,3").out);
}

typedef struct {
    const taut_domain *domain;
    const taut_index *index;
    double sum;
} runner;

static void *add_up_lengths(void *data)
{
    runner *r = data;
    taut_context *context = taut_context_new();
    taut_context_use_index(context, r->index);
    for (int i = 0; i < 2000; i++) {
        taut_xy *s = NULL, *t = NULL;
        taut_path *path = NULL;
        taut_xy_from_doubles(&s, context, i % 13 / 4.0, i % 3 / 2.0);
        taut_xy_from_doubles(&t, context, i % 25 / 8.0, 3 - i % 7 / 8.0);
        if (taut_path_find(&path, context, r->domain, s, t) == TAUT_OK)
            r->sum += taut_real_to_double(taut_path_length(path));
        taut_path_free(path);
        taut_xy_free(s);
        taut_xy_free(t);
    }
    taut_context_free(context);
    taut_thread_cleanup();
    return NULL;
}

TEST(index_serves_many_threads_at_once)
{
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, FRAME);
    taut_index *index = NULL;
    assert_int_equal(taut_index_build(&index, context, domain, TAUT_CASE_PP), TAUT_OK);
    runner runners[4];
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) {
        runners[i] = (runner){domain, i ? index : NULL, 0};
        assert_int_equal(pthread_create(&threads[i], NULL, add_up_lengths, &runners[i]), 0);
    }
    for (int i = 0; i < 4; i++) {
        pthread_join(threads[i], NULL);
        assert_true(runners[i].sum > 2000 && runners[i].sum == runners[0].sum);
    }

    taut_path *path = NULL;
    taut_context_use_index(context, index);
    assert_int_equal(taut_path_find(&path, context, domain_of(context, PINCHED),
                                    xy_of(context, "0,0"), xy_of(context, "1,1")),
                     TAUT_BAD_INPUT);
    taut_index_free(index);
}
