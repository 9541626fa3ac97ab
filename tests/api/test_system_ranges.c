/* Systems with kinks in their ranges, and with solutions on the ranges' boundaries. */
#include "tests/api/system_fixture.h"

#include <math.h>

static const char *pair_of(const taut_roots *roots, size_t index)
{
    return format("%s,%s %s,%s", closed_form_of(roots, index, TAUT_S_X),
                  closed_form_of(roots, index, TAUT_S_Y), closed_form_of(roots, index, TAUT_T_X),
                  closed_form_of(roots, index, TAUT_T_Y));
}

/* The isolated solutions, and then each dimension of which there are pieces. */
static const char *summary_of(const taut_roots *roots)
{
    const char *text = "";
    for (size_t i = 0; i < taut_roots_count(roots); i++) {
        int dimension = taut_roots_at(roots, i).dimension;
        if (dimension == 0)
            text = format("%s(%s)", text, pair_of(roots, i));
        else if (i == 0 || dimension != taut_roots_at(roots, i - 1).dimension)
            text = format("%s[%d]", text, dimension);
    }
    return text;
}

#define assert_solutions(b, expected) assert_string_equal(summary_of(solved(b)), expected)

/* ---- Kinks ---- */

TEST(systems_give_no_tie_to_a_path_that_ties_on_part_of_a_piece)
{
    fixture b = system_of(TAUT_AT_POINT, "-1,0", TAUT_ON_SEGMENT, "0,0 3,0");
    add_path(&b, "", NULL);
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 1);
    assert_int_equal(taut_roots_at(roots, 0).dimension, 1);
    assert_int_equal(excess_of(&b, roots, 0, "1,0", NULL), 1);
    assert_int_equal(excess_of(&b, roots, 0, "1e-40,0", NULL), 1);
    assert_int_equal(excess_of(&b, roots, 0, "0,0", NULL), 0);
    assert_int_equal(excess_of(&b, roots, 0, "-1/2,0", NULL), 0);
}

/* Two paths tie on the x-axis by symmetry, which no line of the system says. */
TEST(systems_see_a_kink_of_another_path_on_a_curve_in_a_box)
{
    fixture b = system_of(TAUT_AT_POINT, "-4,0", TAUT_IN_BOX, "1,-1 4,2");
    add_path(&b, "0,3", NULL);
    add_path(&b, "0,-3", NULL);
    assert_solutions(&b, "[1]");

    b = system_of(TAUT_AT_POINT, "-4,0", TAUT_IN_BOX, "1,-1 4,2");
    add_path(&b, "", NULL);
    add_line(&b, TAUT_END_T, "0,0");
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 1);
    assert_int_equal(excess_of(&b, roots, 0, "1.5,0", NULL), 1);
    assert_int_equal(excess_of(&b, roots, 0, "1,0", NULL), 0);
}

TEST(systems_change_the_branch_at_each_kink)
{
    fixture b = system_of(TAUT_ON_SEGMENT, "0,0 10,0", TAUT_ON_SEGMENT, "0,2 10,2");
    add_line(&b, TAUT_END_T, "5,1");
    add_path(&b, "1,0 1,2 6.5,2", NULL);
    /* With x = s.x, |x - 1| + |x - 3.5| - |x - 2| - |x - 3| is -0.5, 2x - 2.5, 1.5, 7.5 - 2x and
     * 0.5 from kink to kink, and the second path's middle is 0.5 shorter. */
    add_path(&b, "2,0 2,2 7,2", "1.5");
    add_path(&b, "2,0 2,2 7,2", "3/2");
    assert_solutions(&b, "(7/4,0 33/4,2)(13/4,0 27/4,2)");

    b = system_of(TAUT_ON_SEGMENT, "0,0 10,0", TAUT_ON_SEGMENT, "0,2 10,2");
    add_line(&b, TAUT_END_T, "5,1");
    add_path(&b, "1,0 1,2 6.5,2", NULL);
    add_path(&b, "2,0 2,2 7,2", "1");
    assert_solutions(&b, "(3/2,0 17/2,2)[1]");
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 2);
    assert_true(fabs(taut_roots_at(roots, 1).low[TAUT_S_X] - 3.5) < 1e-14);
    assert_true(fabs(taut_roots_at(roots, 1).high[TAUT_S_X] - 10) < 1e-14);
}

TEST(systems_let_one_end_pass_through_the_other)
{
    /* |s - t| = |s| + |t| where s and t are on opposite sides of 0. */
    fixture b = system_of(TAUT_ON_SEGMENT, "-1,0 2,0", TAUT_ON_SEGMENT, "-2,0 3,0");
    add_path(&b, "", NULL);
    add_path(&b, "0,0", NULL);
    assert_solutions(&b, "[2]");
    assert_false(is_listed(solved(&b), (double[]){1, 0, 1, 0}, 0));

    /* A detour by (3, 4) is 10 long only where the two segments cross. */
    b = system_of(TAUT_ON_SEGMENT, "-1,0 1,0", TAUT_ON_SEGMENT, "0,-1 0,1");
    add_path(&b, "", "10");
    add_path(&b, "3,4", NULL);
    add_path(&b, "-3,-4", NULL);
    assert_contains(summary_of(solved(&b)), "(0,0 0,0)");
}

TEST(systems_isolate_a_solution_at_a_bend_in_a_box)
{
    fixture b = system_of(TAUT_AT_POINT, "0,-9", TAUT_IN_BOX, "-1,-1 2,1");
    add_path(&b, "0,0", "10");
    add_path(&b, "0,-4 3,-4 3,4", "-2");
    add_path(&b, "0,-4 -3,-4 -3,4", "-2");
    assert_solutions(&b, "(0,-9 0,0)");
}

TEST(systems_cover_a_component_that_has_a_kink_at_a_bend)
{
    fixture b = system_of(TAUT_ON_SEGMENT, "-1,-9 1,-9", TAUT_IN_BOX, "-1/4,-1/4 1/2,1/4");
    add_path(&b, "-4,-6 0,-6 0,0", "6");
    add_path(&b, "4,-6 3,-6 3,4", NULL);
    assert_solutions(&b, "[2]");
    assert_true(is_listed(solved(&b), (double[]){0, -9, 0, 0}, 0));
}

/* ---- Boundaries ---- */

static fixture on_line(const char *line)
{
    fixture b = system_of(TAUT_AT_POINT, "5,5", TAUT_IN_BOX, "0,0 1,1");
    add_path(&b, "", NULL);
    add_line(&b, TAUT_END_T, line);
    return b;
}

TEST(systems_meet_a_line_in_the_exact_range)
{
    static const char *const cases[][2] = {{"-1e-12,0 -1e-12,1", ""}, {"-1e-40,0 -1e-40,1", ""},
                                           {"0,0 0,1", "[1]"},        {"-1,1 1,-1", "(5,5 0,0)"},
                                           {"0,-1e-40 -1e-40,0", ""}, {"0,1e-40 1e-40,0", "[1]"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        fixture b = on_line(cases[i][0]);
        assert_solutions(&b, cases[i][1]);
    }
}

/* t is on the hyperbola |t - (-5, 0)| - |t - (5, 0)| = 6, through (3, 0) and (5, 16/3). */
static fixture on_hyperbola(taut_range s, const char *s_corners, const char *box)
{
    fixture b = system_of(s, s_corners, TAUT_IN_BOX, box);
    add_path(&b, "0,-12 -5,0", NULL);
    add_path(&b, "0,-12 5,0", "6");
    return b;
}

TEST(systems_meet_a_curve_in_the_exact_range)
{
    static const char *const cases[][2] = {
        {"2,-1 3,2", "(0,-20 3,0)"},
        {"2,-1 2.9999999999999999999999999999999999999999,2", ""},
        {"2,-1 3.0000000000000000000000000000000000000001,2", "[1]"},
        {"5,4 6,16/3", "(0,-20 5,16/3)"},
        {"5.0000000000000000000000000000000000000001,4 6,16/3", ""},
        {"4.9999999999999999999999999999999999999999,4 6,16/3", "[1]"},
        {"3,-1 4,1", "[1]"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        fixture b = on_hyperbola(TAUT_AT_POINT, "0,-20", cases[i][0]);
        assert_solutions(&b, cases[i][1]);
    }
}

TEST(systems_give_a_component_the_dimension_of_its_part_in_the_range)
{
    /* Moving s to the right or t to the right or down only helps the second path. */
    static const char *const cases[][2] = {
        {"0,-12 1,-12", "(0,-12 5,16/3)"}, {"1e-40,-12 1,-12", ""}, {"-1e-12,-12 1,-12", "[2]"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        fixture b = system_of(TAUT_ON_SEGMENT, cases[i][0], TAUT_IN_BOX, "5,4 6,16/3");
        add_path(&b, "-5,0", NULL);
        add_path(&b, "5,0", "6");
        assert_solutions(&b, cases[i][1]);
    }
    fixture b = system_of(TAUT_IN_BOX, "3,3 4,5", TAUT_IN_BOX, "0,0 1,1");
    add_path(&b, "", NULL);
    add_line(&b, TAUT_END_T, "-1,1 1,-1");
    assert_solutions(&b, "[2]");
}

TEST(systems_find_a_component_that_holds_an_edge_of_the_range)
{
    fixture b = on_hyperbola(TAUT_ON_SEGMENT, "0,-20 1,-20", "5,4 6,16/3");
    assert_solutions(&b, "[1]");
    b = on_hyperbola(TAUT_ON_SEGMENT, "0,-20 1,-20", "2,-1 3,2");
    assert_solutions(&b, "[1]");
    b = on_hyperbola(TAUT_IN_BOX, "0,-20 1,-21", "2,-1 3,2");
    assert_solutions(&b, "[2]");

    /* The lines from s through the box's corner miss the rest of the box. */
    b = system_of(TAUT_ON_SEGMENT, "-1,1 -2,1", TAUT_IN_BOX, "0,0 1,1");
    add_path(&b, "", NULL);
    add_line(&b, TAUT_END_T, "0,0");
    assert_solutions(&b, "[1]");
}

/* The two paths tie halfway between their last bends: at x = 1 + 1e-12, 1 - 1e-30 and 1. */
TEST(systems_tell_a_bisector_just_inside_a_side_from_one_just_outside)
{
    static const char *const anchors[][3] = {
        {"-1.999999999999,1", "4.000000000001,1", ""},
        {"-2.000000000000000000000000000001,1", "3.999999999999999999999999999999,1", "[1]"},
        {"-2,1", "4,1", "[1]"}};
    for (int i = 0; i < TAUT_COUNT_OF(anchors); i++) {
        fixture b = system_of(TAUT_AT_POINT, "5,5", TAUT_IN_BOX, "0,0 1,1");
        add_path(&b, format("5,1 %s", anchors[i][0]), NULL);
        add_path(&b, format("5,1 %s", anchors[i][1]), "6");
        assert_solutions(&b, anchors[i][2]);
    }
}
