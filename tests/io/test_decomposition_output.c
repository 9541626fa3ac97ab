/* Decompositions as taut.h and the command line give them. */
#include "tests/support/decompositions.h"

/* Its vertices are numbered 0 to 3, and then 4 to 6. */
#define TRIANGLE "((0 0, 10 1, 9 11, -1 9), (3 3, 7 4, 4 7))"
#define ELL "((20 0, 22 0, 22 1, 21 1, 21 2, 20 2))"

static const taut_decomposition *of_triangle(void)
{
    taut_context *context = context_with("");
    return decomposition_of(context, domain_of(context, "POLYGON " TRIANGLE), TAUT_CASE_BB);
}

static double take_double(taut_real *real)
{
    double value = taut_real_to_double(real);
    taut_real_free(real);
    return value;
}

static const char *take_closed_form(taut_real *real)
{
    const char *text = keep_string(taut_real_closed_form(real));
    taut_real_free(real);
    return text;
}

/* A path's bends as "x,y x,y ". */
static const char *bends_of(const taut_decomposition *all, size_t event, size_t path)
{
    const char *text = "";
    taut_xy *bend;
    for (size_t i = 0; (bend = taut_decomposition_cause_bend(all, event, 0, path, i)); i++) {
        text = format("%s%s ", text, keep_string(taut_xy_text(bend)));
        taut_xy_free(bend);
    }
    return text;
}

/* On the first edge, the paths round the hole to (9, 11) tie first. */
TEST(decompositions_give_a_tie_with_its_point_and_paths)
{
    const taut_decomposition *all = of_triangle();
    taut_event event = taut_decomposition_event(all, 0);
    assert_true(event.edge == 0 && event.cell == 0 && event.causes == 1);
    assert_true(event.is_proved && !event.signature);
    taut_cause cause = taut_decomposition_cause(all, 0, 0);
    assert_true(cause.kind == TAUT_CAUSE_VERTEX_TIE && cause.paths == 2);
    assert_string_equal(bends_of(all, 0, 0), "7,4 ");
    assert_string_equal(bends_of(all, 0, 1), "4,7 ");
    assert_string_equal(bends_of(all, 0, 2), "");

    taut_real *x = NULL, *y = NULL;
    assert_true(taut_decomposition_cause_values(&x, &y, all, 0, 0));
    assert_string_equal(take_closed_form(x), "9");
    assert_string_equal(take_closed_form(y), "11");
    assert_true(taut_decomposition_event_values(NULL, &x, &y, all, 0));
    double sx = take_double(x), sy = take_double(y);
    assert_true(fabs(hypot(sx - 7, sy - 4) + hypot(2, 7) - hypot(sx - 4, sy - 7) - hypot(5, 4)) <
                1e-13);
}

/* The line through (3, 3) and (4, 7) meets the first edge at 3/13 of its length. */
TEST(decompositions_give_an_alignment_with_its_exact_place)
{
    const taut_decomposition *all = of_triangle();
    taut_real *at = NULL, *x = NULL, *y = NULL;
    assert_true(taut_decomposition_event_values(&at, &x, &y, all, 1));
    assert_string_equal(take_closed_form(at), "3/13");
    assert_string_equal(take_closed_form(x), "30/13");
    assert_string_equal(take_closed_form(y), "3/13");
    taut_cause cause = taut_decomposition_cause(all, 1, 0);
    assert_true(cause.kind == TAUT_CAUSE_ALIGNMENT && cause.paths == 0);
    assert_string_equal(bends_of(all, 1, 0), "3,3 4,7 ");
    assert_false(taut_decomposition_cause_values(&x, &y, all, 1, 0));
}

TEST(decompositions_give_each_cell_a_sample_with_its_signature)
{
    const taut_decomposition *all = of_triangle();
    size_t cells = taut_decomposition_count(all, TAUT_DECOMPOSITION_CELLS);
    assert_int_equal(cells, taut_decomposition_count(all, TAUT_DECOMPOSITION_EVENTS) + 7);
    for (size_t cell = 0; cell < cells; cell++) {
        taut_xy *sample = taut_decomposition_sample(all, cell);
        taut_map *map = NULL;
        assert_int_equal(
            taut_map_find(&map, context_with(""), all->domain, sample, TAUT_TARGETS_BOUNDARY),
            TAUT_OK);
        assert_string_equal(taut_map_signature(map), taut_decomposition_signature(all, cell));
        taut_map_free(map);
        taut_xy_free(sample);
    }
}

TEST(decompositions_give_nothing_past_their_ends)
{
    const taut_decomposition *all = of_triangle();
    size_t cells = taut_decomposition_count(all, TAUT_DECOMPOSITION_CELLS),
           events = taut_decomposition_count(all, TAUT_DECOMPOSITION_EVENTS);
    taut_real *x = NULL, *y = NULL;
    assert_null(taut_decomposition_sample(all, cells));
    assert_null(taut_decomposition_signature(all, cells));
    assert_int_equal(taut_decomposition_event(all, events).causes, 0);
    assert_int_equal(taut_decomposition_cause(all, 0, 1).paths, 0);
    assert_false(taut_decomposition_event_values(NULL, &x, &y, all, events));
    assert_false(taut_decomposition_cause_values(&x, &y, all, 0, 1));
    assert_null(taut_decomposition_cause_bend(all, events, 0, 0, 0));
    assert_null(taut_decomposition_cause_bend(all, 0, 0, SIZE_MAX, 0));
    assert_true(!x && !y);
}

TEST(decompositions_are_written_with_exact_places_and_polynomials)
{
    put_file("d.wkt", "POLYGON " TRIANGLE);
    run_result run = shell("taut decompose d.wkt --case bb --minpoly --format json");
    assert_int_equal(run.exit_code, 0);
    assert_contains(run.out, "\"exact\":\"3/13\"},\"point\":");
    assert_contains(run.out, "\"minpoly\":[-3,13]");
    assert_contains(run.out, "\"undecided\":[]}");
    assert_int_equal(shell("taut decompose d.wkt --case tree").exit_code, 2);
}

/* At that alignment vertex 6 goes behind vertex 4, which gets a cell. */
TEST(decompositions_are_written_with_the_change_at_each_event)
{
    put_file("d.wkt", "POLYGON " TRIANGLE);
    const char *bp = shell("taut decompose d.wkt --case bp --format json").out,
               *tree = shell("taut decompose d.wkt --case tree-b --format json").out;
    assert_contains(tree,
                    "\"points\":[[3,3],[4,7]]}],"
                    "\"change\":[{\"part\":\"v\",\"index\":6,\"before\":\"s\",\"after\":\"4\"}]}");
    assert_lacks(tree, "\"part\":\"e\"");
    assert_contains(bp, "{\"part\":\"e\",\"index\":6,\"before\":\"s\",\"after\":\"4\"}");
    assert_contains(bp, "{\"part\":\"c\",\"before\":null,\"after\":\"4e6x6e2xs\"}");
}

TEST(decompositions_list_one_event_or_all)
{
    put_file("d.wkt", "POLYGON " TRIANGLE);
    assert_lacks(shell("taut decompose d.wkt --case bb").out, "on edge");
    const char *one = shell("taut decompose d.wkt --case bb --event 2").out;
    assert_contains(one, "event 2 on edge 0 at (4.6875, 0.46875): alignment\n");
    assert_lacks(one, "event 1 ");
    const char *all = shell("taut decompose d.wkt --case bb --all").out;
    assert_contains(all, "\n34 events");
    for (int i = 0; i < 34; i++)
        assert_contains(all, format("\nevent %d on edge ", i));

    const char *picture = shell("taut decompose d.wkt --case bb --event 2 --format svg").out;
    assert_contains(picture, "Event 2, on edge 0");
    assert_contains(picture, "Before");
    assert_contains(picture, "After");
    run_result past = shell("taut decompose d.wkt --case bb --event 34");
    assert_int_equal(past.exit_code, 2);
    assert_contains(past.err, "there are 34 events");
}

/* The L has an event at the end of each extension of its inner corner's edges. */
TEST(decompositions_keep_to_the_chosen_component)
{
    put_file("d.wkt", "MULTIPOLYGON (" TRIANGLE ", " ELL ")");
    assert_contains(shell("taut decompose d.wkt --case bb").out, "\n36 events");
    assert_contains(shell("taut decompose d.wkt --case bb --component 0").out, "\n34 events");
    assert_contains(shell("taut decompose d.wkt --case bb --component 1 --all").out,
                    "8 cells\n2 events: 2 alignment\n"
                    "event 0 on edge 7 at (21, 0): alignment\n"
                    "event 1 on edge 12 at (20, 1): alignment\n");
    assert_int_equal(shell("taut decompose d.wkt --case bb --component 2").exit_code, 2);
}
