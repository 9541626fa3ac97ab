#include "tests/api/system_fixture.h"

static void release_system(void *system)
{
    taut_system_free(system);
}

static void release_roots(void *roots)
{
    taut_roots_free(roots);
}

static void release_real(void *real)
{
    taut_real_free(real);
}

/* Points as "x,y x,y". */
static size_t read_points(const taut_xy **points, const fixture *b, const char *text)
{
    size_t count = 0;
    for (; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        points[count++] = xy_of(b->context, format("%.*s", length, text));
        text += length;
    }
    return count;
}

static void place(const fixture *b, taut_system_end end, taut_range range, const char *corners)
{
    const taut_xy *points[2] = {NULL, NULL};
    read_points(points, b, corners);
    assert_int_equal(taut_system_place(b->system, b->context, end, range, points[0], points[1]),
                     TAUT_OK);
}

fixture empty_system(void)
{
    return (fixture){context_with(""), keep(taut_system_new(), release_system)};
}

fixture system_of(taut_range s, const char *s_corners, taut_range t, const char *t_corners)
{
    fixture b = empty_system();
    place(&b, TAUT_END_S, s, s_corners);
    place(&b, TAUT_END_T, t, t_corners);
    return b;
}

void add_path(const fixture *b, const char *bends, const char *extra)
{
    const taut_xy *points[32];
    size_t count = read_points(points, b, bends);
    assert_int_equal(taut_system_add_path(b->system, b->context, points, count, extra), TAUT_OK);
}

void add_line(const fixture *b, taut_system_end end, const char *through)
{
    const taut_xy *points[2] = {NULL, NULL};
    read_points(points, b, through);
    assert_int_equal(taut_system_add_line(b->system, b->context, end, points[0], points[1]),
                     TAUT_OK);
}

const taut_roots *attempted(const fixture *b)
{
    taut_roots *roots = NULL;
    assert_int_equal(taut_system_solve(&roots, b->context, b->system), TAUT_OK);
    return keep(roots, release_roots);
}

const taut_roots *solved(const fixture *b)
{
    const taut_roots *roots = attempted(b);
    assert_int_equal(taut_roots_undecided(roots), 0);
    return roots;
}

const taut_real *value_of(const taut_roots *roots, size_t index, taut_pair_value which)
{
    return keep(taut_roots_value(roots, index, which), release_real);
}

const char *closed_form_of(const taut_roots *roots, size_t index, taut_pair_value which)
{
    char *form = taut_real_closed_form(value_of(roots, index, which));
    return form ? keep_string(form) : "";
}

int excess_of(const fixture *b, const taut_roots *roots, size_t index, const char *bends,
              const char *extra)
{
    const taut_xy *points[32];
    size_t count = read_points(points, b, bends);
    int sign = 0;
    assert_int_equal(taut_roots_excess(&sign, b->context, roots, index, points, count, extra),
                     TAUT_OK);
    return sign;
}

bool is_listed(const taut_roots *roots, const double pair[4], double slack)
{
    bool listed = false;
    for (size_t i = 0; i < taut_roots_count(roots) && !listed; i++) {
        taut_root_facts facts = taut_roots_at(roots, i);
        listed = true;
        for (int v = 0; v < 4; v++)
            listed = listed && facts.low[v] - slack <= pair[v] && pair[v] <= facts.high[v] + slack;
    }
    return listed;
}
