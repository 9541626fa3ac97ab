/* The vertices of the lower envelope, held against the sweep, which knows nothing of them. */
#include "tests/support/pairs.h"

static void release_decomposition(void *decomposition)
{
    taut_decomposition_free(decomposition);
}

static double taken(taut_real *real)
{
    double number = taut_real_to_double(real);
    taut_real_free(real);
    return number;
}

static bool has_vertex(const taut_pairs *pairs, const double *at, int count)
{
    bool found = false;
    for (size_t i = 0; !found && i < taut_pairs_count(pairs); i++) {
        found = true;
        for (int v = 0; found && v < count; v++)
            found = pairs_number(pairs, i, (taut_pair_value)v) == at[v];
    }
    return found;
}

/* Different paths may end alike, and then tie at a vertex on the way. */
static size_t count_last_bends(const taut_pairs *pairs, size_t index)
{
    const char *seen = "";
    size_t count = 0;
    for (uint64_t path = 0; path < taut_pairs_at(pairs, index).ties; path++) {
        const char *last = NULL;
        taut_xy *bend = NULL;
        for (size_t i = 0; (bend = taut_pairs_bend(pairs, index, path, i)) != NULL; i++) {
            last = format("(%s)", keep_string(taut_xy_text(bend)));
            taut_xy_free(bend);
        }
        count += last && !strstr(seen, last);
        seen = format("%s%s", seen, last ? last : "");
    }
    return count;
}

/* Both give nearest doubles, so equal numbers are equal there. Returns how many they share. */
static size_t check_against_sweep(const char *options, const char *wkt, taut_case which,
                                  bool is_general)
{
    taut_context *context = context_with(options);
    taut_domain *domain = domain_of(context, wkt);
    const taut_pairs *pairs = pairs_of(taut_envelope_find, context, domain, which);
    taut_decomposition *all = NULL;
    assert_int_equal(taut_decomposition_find(&all, context, domain, which), TAUT_OK);
    keep(all, release_decomposition);
    size_t events = taut_decomposition_count(all, TAUT_DECOMPOSITION_EVENTS), shared = 0;
    size_t paths = which == TAUT_CASE_BB ? 3 : 4;
    double(*places)[4] = keep(taut_allocate(events, sizeof *places), free);
    for (size_t i = 0; i < events; i++) {
        taut_real *reals[4] = {NULL};
        assert_true(taut_decomposition_event_values(NULL, &reals[0], &reals[1], all, i));
        taut_cause_kind kind = taut_decomposition_cause(all, i, 0).kind;
        bool is_vertex =
            taut_decomposition_event(all, i).causes == 1 &&
            kind == (which == TAUT_CASE_BB ? TAUT_CAUSE_THREE_WAY : TAUT_CAUSE_FOUR_WAY) &&
            taut_decomposition_cause_values(&reals[2], &reals[3], all, i, 0);
        for (int v = 0; v < (is_vertex ? 4 : 2); v++)
            places[i][v] = taken(reals[v]);
        if (is_vertex && !has_vertex(pairs, places[i], 4))
            fail_msg("event %zu is no vertex in case %d of %.700s", i, which, wkt);
        shared += is_vertex;
    }
    size_t distinct = 0;
    for (size_t i = 0; i < taut_pairs_count(pairs); i++) {
        double x = pairs_number(pairs, i, TAUT_S_X), y = pairs_number(pairs, i, TAUT_S_Y);
        size_t event = 0;
        while (event < events && (places[event][0] != x || places[event][1] != y))
            event++;
        if (event == events || taut_pairs_at(pairs, i).ties < paths)
            fail_msg("vertex %zu is no event in case %d of %.700s", i, which, wkt);
        distinct += count_last_bends(pairs, i) >= paths;
    }
    assert_true(is_general ? distinct == shared : distinct >= shared);
    return shared;
}

TEST(envelope_vertices_with_three_last_bends_are_the_three_way_events)
{
    skip_in_a_short_run();
    assert_int_equal(check_against_sweep("", case_domain("four_quads"), TAUT_CASE_BB, true), 6);
    assert_true(check_against_sweep("", case_domain("nine_quads"), TAUT_CASE_BB, true) > 6);
    check_against_sweep("", case_domain("four_quads"), TAUT_CASE_BP, true);
}

TEST(envelope_vertices_with_four_last_bends_are_the_four_way_events)
{
    assert_true(check_against_sweep("threads=2", case_domain("rooms"), TAUT_CASE_BP, false) > 0);
}

TEST(envelope_vertices_agree_with_the_sweep_on_every_family)
{
    static const char *const families[] = {"general",   "grid",    "collinear", "ties",
                                           "symmetric", "pinches", "slivers",   "maze",
                                           "nonconvex", "islands", "inner",     "huge"};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        release_kept();
        const char *wkt = generated_domain(families[round % TAUT_COUNT_OF(families)], 14, round);
        for (taut_case which = TAUT_CASE_BB; which <= TAUT_CASE_BP; which++)
            check_against_sweep(random_below(2) ? "pinch=open" : "pinch=blocked", wkt, which,
                                false);
    }
}

/* Three paths leave (0, 0) along the diagonal, and reach (6, 4) along another. */
TEST(envelope_is_decided_where_bends_are_in_line_at_both_ends)
{
    check_against_sweep("",
                        "MULTIPOLYGON (((0 0, 1 0, 1 1, 2 1, 2 2, 3 2, 3 3, 4 3, 4 4, 2 4, 2 3, 1 "
                        "3, 1 4, 0 4)), ((2 0, 6 0, 6 4, 5 4, 5 3, 4 3, 4 2, 3 2, 3 1, 2 1)))",
                        TAUT_CASE_BB, false);
}

/* The segment from (1, 15) to (1, 0) passes three vertices, so three elementary functions tie there
 * for one path. */
TEST(envelope_has_no_vertex_where_one_path_has_several_anchors)
{
    put_file("d.wkt", "POLYGON ((0 0, 16 0, 0 16), (1 2, 4 4.000000178813934326171875, 7 6), "
                      "(3.99999988079071044921875 12, 1 11, 1 13))");
    run_result run = shell("taut envelope d.wkt --case bb");
    assert_int_equal(run.exit_code, 0);
    assert_contains(run.out, ", 3 paths");
    assert_lacks(run.out, "(1, 15) (1, 0)");
    assert_lacks(run.out, ", 1 path");
    assert_lacks(run.out, ", 2 paths");
}

TEST(envelope_is_written_with_its_paths)
{
    put_file("d.wkt", case_domain("window"));
    run_result run = shell("taut envelope d.wkt --case bb --format json");
    assert_int_equal(run.exit_code, 0);
    assert_contains(run.out, "\"ties\":3,\"paths\":[[[");
    assert_contains(run.out, "\"edges\":[],\"degeneracies\":[");
    assert_contains(run.out, "\"undecided\":[]}");
    assert_string_equal(shell("taut envelope d.wkt --case bb --format json --threads 1").out,
                        run.out);
    assert_contains(shell("taut envelope d.wkt --case tree-p").err, "must be bb, bp, pb or pp");
    assert_contains(shell("taut envelope d.wkt --case bb --s-box 1,2").err, "X0,Y0,X1,Y1");
    assert_int_equal(shell("taut envelope d.wkt").exit_code, 2);
    assert_int_equal(shell("taut envelope d.wkt --case bb --time-limit 0").exit_code, 3);
}
