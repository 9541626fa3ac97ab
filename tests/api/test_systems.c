/* Systems of paths, against planted solutions, symmetries, and Newton's method in doubles. */
#include "tests/api/system_fixture.h"

#include <math.h>

/* ---- Planted solutions ---- */

typedef struct {
    int paths;
    double anchors[5][2][2], constants[5];
    bool moves[4];
} planted_system;

/* Both anchors are a whole distance from the planted ends, (0, 0) and (100, 0), and the link
 * between them is made whole by a bend at a right angle. */
static void plant_path(const fixture *b, planted_system *p)
{
    static const int triples[][3] = {
        {3, 4, 5}, {5, 12, 13}, {8, 15, 17}, {7, 24, 25}, {20, 21, 29}};
    int at[2][2], length = 0;
    for (int end = 0; end < 2; end++) {
        const int *triple = triples[(p->paths * (end + 1) + end) % 5];
        int swap = random_below(2);
        for (int axis = 0; axis < 2; axis++)
            at[end][axis] = triple[axis ^ swap] * (random_below(2) ? 1 : -1) + 100 * end * !axis;
        length += triple[2];
        p->anchors[p->paths][end][0] = at[end][0];
        p->anchors[p->paths][end][1] = at[end][1];
    }
    p->constants[p->paths++] = 500 - length;
    length += at[1][0] - at[0][0] + abs(at[1][1] - at[0][1]);
    add_path(
        b, format("%d,%d %d,%d %d,%d", at[0][0], at[0][1], at[1][0], at[0][1], at[1][0], at[1][1]),
        format("%d", 500 - length));
}

static double length_at(const planted_system *p, int path, const double *pair)
{
    const double(*anchors)[2] = p->anchors[path];
    return hypot(pair[0] - anchors[0][0], pair[1] - anchors[0][1]) + p->constants[path] +
           hypot(pair[2] - anchors[1][0], pair[3] - anchors[1][1]);
}

/* Kaczmarz's method: one equation at a time. Returns whether it has come to a solution. */
static bool descend(double pair[4], const planted_system *p)
{
    double worst = 1;
    for (int round = 0; round < 3000 && worst > 1e-11; round++) {
        worst = 0;
        for (int path = 1; path < p->paths; path++) {
            double value = length_at(p, path, pair) - length_at(p, 0, pair), slope[4], size = 0;
            for (int v = 0; v < 4; v++) {
                pair[v] += 1e-6;
                slope[v] =
                    p->moves[v] * (length_at(p, path, pair) - length_at(p, 0, pair) - value) * 1e6;
                pair[v] -= 1e-6;
                size += slope[v] * slope[v];
            }
            for (int v = 0; v < 4; v++)
                pair[v] -= value * slope[v] / size;
            worst = fmax(worst, fabs(value));
        }
    }
    return worst <= 1e-11;
}

static void check_planted_system(int paths)
{
    fixture b = system_of(
        paths == 5 ? TAUT_IN_BOX : TAUT_ON_SEGMENT, paths == 5 ? "-2,-2 2,2" : "-2,0 2,0",
        paths >= 4 ? TAUT_IN_BOX : TAUT_ON_SEGMENT, paths >= 4 ? "98,-2 102,2" : "98,0 102,0");
    planted_system p = {.moves = {true, paths == 5, true, paths >= 4}};
    while (p.paths < paths)
        plant_path(&b, &p);
    const taut_roots *roots = solved(&b);
    int planted = 0;
    for (size_t i = 0; i < taut_roots_count(roots); i++) {
        taut_root_facts facts = taut_roots_at(roots, i);
        for (int path = 1; path < paths; path++)
            assert_true(fabs(length_at(&p, path, facts.low) - length_at(&p, 0, facts.low)) < 1e-9);
        planted +=
            strcmp(format("%s %s %s %s %s", closed_form_of(roots, i, TAUT_S_X),
                          closed_form_of(roots, i, TAUT_S_Y), closed_form_of(roots, i, TAUT_T_X),
                          closed_form_of(roots, i, TAUT_T_Y),
                          closed_form_of(roots, i, TAUT_DISTANCE)),
                   "0 0 100 0 500") == 0;
    }
    assert_int_equal(planted, 1);
    for (int start = 0; start < 10; start++) {
        double pair[4] = {0, 0, 100, 0}, farthest = 0;
        for (int v = 0; v < 4; v++)
            pair[v] += p.moves[v] * (random_below(400) / 100.0 - 2);
        bool found = descend(pair, &p);
        for (int v = 0; v < 4; v++)
            farthest = fmax(farthest, fabs(pair[v] - 100 * (v == 2)));
        assert_true(!found || farthest > 1.999 || is_listed(roots, pair, 1e-4));
    }
}

TEST(systems_of_three_four_and_five_paths_have_their_planted_solution_and_all_others)
{
    for (int round = 0; round < rounds(18); round++) {
        release_kept();
        check_planted_system(3 + round % 3);
    }
}

/* ---- Singular solutions ---- */

/* The first two paths tie on a hyperbola with its vertex at (3, 0), which the segment of s touches.
 * The third then ties where |t - (2, 21)| - |t - (0, 20)| = 1. */
static fixture touching(const char *nudge)
{
    fixture b = system_of(TAUT_ON_SEGMENT, "3,-1 3,2", TAUT_ON_SEGMENT, "-9,23 9,23");
    add_path(&b, "-5,0 -5,20 0,20", NULL);
    add_path(&b, "5,0 5,20 0,20", nudge);
    add_path(&b, "-5,0 -5,21 2,21", "-4");
    return b;
}

TEST(systems_list_a_double_solution_once)
{
    fixture b = touching("6");
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 1);
    assert_int_equal(taut_roots_at(roots, 0).multiplicity, 2);
    assert_string_equal(closed_form_of(roots, 0, TAUT_S_Y), "0");
    /* 3x^2 + 4x - 8 = 0 after squaring twice. */
    assert_true(fabs(taut_real_to_double(value_of(roots, 0, TAUT_T_X)) + (2 + 2 * sqrt(7)) / 3) <
                1e-15);
}

/* All first bends are in line with (0, 0) and all last ones with (100, 7), so no gradient differs.
 */
TEST(systems_find_a_solution_that_is_singular_in_two_directions)
{
    fixture b = system_of(TAUT_ON_SEGMENT, "0,-1 0,2", TAUT_ON_SEGMENT, "100,5 100,8");
    add_path(&b, "10,0 10,7 50,7", NULL);
    add_path(&b, "20,0 20,7 70,7", NULL);
    add_path(&b, "35,0 35,7 90,7", NULL);
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 1);
    assert_int_equal(taut_roots_at(roots, 0).multiplicity, 4);
    assert_string_equal(closed_form_of(roots, 0, TAUT_S_Y), "0");
    assert_string_equal(closed_form_of(roots, 0, TAUT_T_Y), "7");
}

TEST(systems_tell_solutions_1e_50_apart)
{
    char *nines = format("5.%0100d", 0);
    memset(nines + 2, '9', 100);
    fixture b = touching(nines);
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 2);
    /* Near the vertex, |su| - |sv| = 6 - 3 y^2 / 16. */
    for (size_t i = 0; i < 2; i++)
        assert_true(fabs(taut_real_to_double(value_of(roots, i, TAUT_S_Y)) * 1e50 -
                         (i ? 4 : -4) / sqrt(3)) < 1e-12);
    assert_int_equal(
        taut_real_compare(b.context, value_of(roots, 0, TAUT_S_Y), value_of(roots, 1, TAUT_S_Y)),
        -1);
    assert_int_equal(
        taut_real_compare(b.context, value_of(roots, 0, TAUT_T_X), value_of(roots, 1, TAUT_T_X)),
        0);

    b = touching(format("6.%099d1", 0));
    assert_int_equal(taut_roots_count(solved(&b)), 0);
}

/* The four paths through one middle vertex form a cycle: t may be anywhere on a hyperbola. */
TEST(systems_recognise_a_curve_of_solutions)
{
    fixture b = system_of(TAUT_ON_SEGMENT, "0,-3 1,4", TAUT_IN_BOX, "40,-4 44,3");
    add_path(&b, "5,4 20,0 33,5", NULL);
    add_path(&b, "5,4 20,0 34,-4", NULL);
    add_path(&b, "6,-3 20,0 33,5", NULL);
    add_path(&b, "6,-3 20,0 34,-4", NULL);
    const taut_roots *roots = solved(&b);
    assert_true(taut_roots_count(roots) > 0);
    for (size_t i = 0; i < taut_roots_count(roots); i++)
        assert_int_equal(taut_roots_at(roots, i).dimension, 1);
    for (int step = 0; step <= 20; step++) {
        double pair[4] = {taut_real_to_double(value_of(roots, 0, TAUT_S_X)),
                          taut_real_to_double(value_of(roots, 0, TAUT_S_Y)), 40 + step / 5.0, 0};
        planted_system p = {2,
                            {{{0, 0}, {33, 5}}, {{0, 0}, {34, -4}}},
                            {hypot(13, 5), hypot(14, 4)},
                            {false, false, false, true}};
        assert_true(descend(pair, &p) && is_listed(roots, pair, 1e-9));
    }
}

/* A path and its mirror image tie wherever t is the image of s. */
TEST(systems_recognise_a_curve_that_a_symmetry_makes)
{
    fixture b = system_of(TAUT_ON_SEGMENT, "-20,0 -21,3", TAUT_ON_SEGMENT, "20,0 21,3");
    add_path(&b, "-10,9 12,8", NULL);
    add_path(&b, "-12,8 10,9", NULL);
    add_path(&b, "-10,9 12,8", NULL);
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_at(roots, 0).dimension, 1);
    assert_true(is_listed(roots, (double[]){-20.5, 1.5, 20.5, 1.5}, 0));
}

/* ---- Ties at a solution ---- */

/* Twelve links, whose squares are 2, 5, 10, 13, 17, 26, 29, 37, 41, 53, 61 and 65. */
static const char *long_path(int side, bool reordered)
{
    static const int links[12][2] = {{1, 1},  {2, 1}, {3, -1}, {3, 2}, {4, -1}, {5, 1},
                                     {5, -2}, {6, 1}, {5, -4}, {7, 2}, {6, 5},  {8, -1}};
    const char *text = format("5,%d", 7 * side);
    for (int i = 0, x = 5, y = 7; i < 12; i++) {
        x += links[reordered ? 11 - i : i][0];
        y += links[reordered ? 11 - i : i][1];
        text = format("%s %d,%d", text, x, y * side);
    }
    return text;
}

TEST(systems_prove_a_tie_among_paths_of_twelve_radicals)
{
    fixture b = system_of(TAUT_IN_BOX, "-6,-2 4,3", TAUT_IN_BOX, "61,-3 75,2");
    add_path(&b, long_path(1, false), NULL);
    add_path(&b, long_path(-1, false), NULL);
    add_path(&b, "-9,2 64,6", "-7.5");
    add_path(&b, "-9,-2 64,-6", "-7.5");
    add_path(&b, "3,9 80,1", "-23.5");
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 1);
    assert_string_equal(closed_form_of(roots, 0, TAUT_S_Y), "0");
    assert_string_equal(closed_form_of(roots, 0, TAUT_S_X), "");
    assert_int_equal(excess_of(&b, roots, 0, "3,-9 80,-1", "-23.5"), 0);
    assert_int_equal(excess_of(&b, roots, 0, long_path(-1, true), NULL), 0);
    assert_int_equal(excess_of(&b, roots, 0, long_path(-1, true), "1e-700"), 1);
    assert_int_equal(excess_of(&b, roots, 0, long_path(1, true), "-1e-700"), -1);
}

TEST(systems_take_lines_and_the_straight_path)
{
    fixture b = system_of(TAUT_AT_POINT, "0,0", TAUT_IN_BOX, "1,1 9,9");
    add_path(&b, "", "2");
    add_path(&b, "3,0", NULL);
    assert_int_equal(
        taut_system_add_line(b.system, b.context, TAUT_END_T, xy_of(b.context, "6,8"), NULL),
        TAUT_OK);
    /* On the ray through (3, 4), |t| + 2 = 3 + |t - (3, 0)| gives |t| = 5. */
    const taut_roots *roots = solved(&b);
    assert_int_equal(taut_roots_count(roots), 1);
    assert_string_equal(closed_form_of(roots, 0, TAUT_T_Y), "4");
    assert_string_equal(closed_form_of(roots, 0, TAUT_DISTANCE), "7");
}

TEST(systems_refuse_what_is_missing)
{
    fixture b = empty_system();
    taut_roots *roots = NULL;
    const taut_xy *point = xy_of(b.context, "1,2");
    assert_int_equal(taut_system_solve(&roots, b.context, b.system), TAUT_BAD_INPUT);
    assert_int_equal(taut_system_place(b.system, b.context, TAUT_END_S, TAUT_IN_BOX, point, point),
                     TAUT_BAD_INPUT);
    assert_int_equal(taut_system_add_path(b.system, b.context, &point, 1, "x"), TAUT_BAD_INPUT);
    assert_null(roots);
}
