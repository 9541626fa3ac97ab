/* The diameter and the centre, held against maps, each other, the other method and symmetries. */
#include "tests/support/pairs.h"

#include <math.h>

#include "oracle/envelope/pairs.h"

typedef struct {
    const char *wkt;
    taut_context *context;
    taut_domain *domain;
    const taut_pairs *diameters[TAUT_CASE_PP + 1], *centres[TAUT_CASE_PP + 1];
} subject;

#define require(it, which, condition)                                                              \
    assert_where(condition, "in case %d of %.700s", which, (it)->wkt)

static void release_farthest(void *farthest)
{
    taut_farthest_free(farthest);
}

/* NULL at a blocked pinch, whose map may reach into another component. */
static const taut_real *farthest_from(const subject *it, const taut_point *point, taut_case which)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_frame_leave(&xy, &it->domain->frame, point);
    taut_farthest *farthest = NULL;
    if (!it->domain->pinches_blocked ||
        taut_domain_locate(it->context, it->domain, &xy) != TAUT_PLACE_PINCH)
        assert_int_equal(taut_farthest_find(&farthest, it->context, it->domain, &xy,
                                            taut_case_has_interior(which, 1)
                                                ? TAUT_TARGETS_DOMAIN
                                                : TAUT_TARGETS_BOUNDARY),
                         TAUT_OK);
    taut_xy_clear(&xy);
    return farthest ? taut_farthest_value(keep(farthest, release_farthest)) : NULL;
}

static int order_of(const subject *it, const taut_real *a, const taut_real *b)
{
    return taut_real_compare(it->context, a, b);
}

/* Every vertex, and random points of the other simplices: at simple fractions, and anywhere. */
static void check_sources(const subject *it, taut_case which)
{
    const taut_search_space *space = &it->diameters[which]->space;
    for (int i = 0; i < taut_case_simplices(space, which, 0); i++) {
        int parts = random_below(2) ? 6 : 1009, first = 1 + random_below(parts - 2);
        fmpq parameters[2] = {{0, 1}, {0, 1}};
        fmpq_set_si(&parameters[0], first, (ulong)parts);
        fmpq_set_si(&parameters[1], 1 + random_below(parts - 1 - first), (ulong)parts);
        taut_point point;
        taut_point_init(&point);
        taut_point_set_in_simplex(&point, &space->simplices.at[i].param, parameters);
        const taut_real *farthest = farthest_from(it, &point, which);
        taut_point_clear(&point);
        require(it, which, !farthest || order_of(it, farthest, &it->diameters[which]->value) != 1);
        require(it, which, !farthest || order_of(it, farthest, &it->centres[which]->value) != -1);
    }
}

/* The map of a rational point right beside an optimum's s has its value. */
static void check_attained(const subject *it, const taut_pairs *pairs)
{
    const taut_point *s = taut_entry_end(&TAUT_LAST(&pairs->entries), 0);
    taut_point point;
    taut_point_init(&point);
    taut_point_set(&point, s);
    if (s->implicit) {
        fmpq *parameters = _fmpq_vec_init(2);
        taut_solution *solution = (taut_solution *)s->implicit->assignment;
        taut_solution_refine(solution, 200);
        for (int v = 0; v < s->implicit->param.dimension; v++)
            arf_get_fmpq(&parameters[v], arb_midref(solution->tight + s->implicit->first + v));
        taut_point_set_in_simplex(&point, &s->implicit->param, parameters);
        _fmpq_vec_clear(parameters, 2);
    }
    const taut_real *farthest = farthest_from(it, &point, pairs->which);
    taut_point_clear(&point);
    require(it, pairs->which,
            !farthest || fabs(taut_real_to_double(farthest) / taut_real_to_double(&pairs->value) -
                              1) < 1e-15);
}

static bool is_at_most(const subject *it, const taut_pairs *a, const taut_pairs *b)
{
    return taut_real_to_double(&a->value) <= taut_real_to_double(&b->value) &&
           order_of(it, &a->value, &b->value) != 1;
}

static void check_orders(const subject *it)
{
    const taut_pairs *const *d = it->diameters, *const *c = it->centres;
    for (taut_case which = TAUT_CASE_BP; which <= TAUT_CASE_PB; which++)
        require(it, which,
                is_at_most(it, d[TAUT_CASE_BB], d[which]) &&
                    is_at_most(it, d[which], d[TAUT_CASE_PP]) &&
                    is_at_most(it, d[which], d[TAUT_CASE_BP + TAUT_CASE_PB - which]));
    require(it, TAUT_CASE_BB,
            is_at_most(it, c[TAUT_CASE_PB], c[TAUT_CASE_BB]) &&
                is_at_most(it, c[TAUT_CASE_BB], c[TAUT_CASE_BP]));
    require(it, TAUT_CASE_PP,
            is_at_most(it, c[TAUT_CASE_PB], c[TAUT_CASE_PP]) &&
                is_at_most(it, c[TAUT_CASE_PP], c[TAUT_CASE_BP]));
    require(it, TAUT_CASE_PP, is_at_most(it, c[TAUT_CASE_PP], d[TAUT_CASE_PP]));
    /* No path passes through a centre at a blocked pinch. */
    require(it, TAUT_CASE_PP,
            (it->domain->pinches_blocked && it->domain->pinches > 0) ||
                taut_real_to_double(&d[TAUT_CASE_PP]->value) <=
                    2 * taut_real_to_double(&c[TAUT_CASE_PP]->value));
}

static void check_other_method(const subject *it, taut_case which)
{
    assert_int_equal(taut_context_set(it->context, "method", "decomposition"), TAUT_OK);
    for (int kind = 0; kind < 2; kind++) {
        const taut_pairs *other =
            pairs_of(kind ? taut_center_find : taut_diameter_find, it->context, it->domain, which);
        const taut_pairs *own = (kind ? it->centres : it->diameters)[which];
        require(it, which, taut_pairs_count(own) == taut_pairs_count(other));
        for (size_t i = 0; i < 5 * taut_pairs_count(own); i++)
            require(it, which,
                    pairs_number(own, i / 5, i % 5) == pairs_number(other, i / 5, i % 5) &&
                        taut_pairs_at(own, i / 5).ties == taut_pairs_at(other, i / 5).ties);
    }
    assert_int_equal(taut_context_set(it->context, "method", "search"), TAUT_OK);
}

static subject check_domain(const char *options, const char *wkt)
{
    subject it = {.wkt = wkt, .context = context_with(format("component=0 %s", options))};
    it.domain = domain_of(it.context, wkt);
    for (taut_case which = TAUT_CASE_BB; which <= TAUT_CASE_PP; which++) {
        it.diameters[which] = pairs_of(taut_diameter_find, it.context, it.domain, which);
        it.centres[which] = pairs_of(taut_center_find, it.context, it.domain, which);
        check_sources(&it, which);
        check_attained(&it, it.diameters[which]);
        check_attained(&it, it.centres[which]);
    }
    check_orders(&it);
    check_other_method(&it, random_below(2) ? TAUT_CASE_BB : TAUT_CASE_BP);
    return it;
}

TEST(extremes_hold_against_maps_on_every_family)
{
    static const char *const families[] = {"general", "grid",    "collinear", "ties", "symmetric",
                                           "pinches", "slivers", "spiral",    "maze", "nonconvex",
                                           "islands", "inner",   "far",       "tiny"};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        release_kept();
        check_domain(random_below(2) ? "pinch=open" : "pinch=blocked",
                     generated_domain(families[round % TAUT_COUNT_OF(families)], 14, round));
    }
}

/* A rotated domain has other triangles and subsimplices, so an optimum that one search missed
 * would show. */
TEST(extremes_of_degenerate_scenes_survive_a_rotation)
{
    for (int round = 0; round < rounds(6);) {
        release_kept();
        scene drawn = random_scene(round % 2 ? SCENE_GRID : SCENE_TRIANGLES);
        const char *options = round % 4 < 2 ? "overlap pinch=open" : "overlap pinch=blocked";
        taut_context *context = context_with(options);
        taut_domain *turned = domain_of(context, scene_wkt(&drawn, false, POSE_ROTATED));
        if (taut_edge_count(turned) > 24 || turned->components > 1)
            continue;
        subject it = check_domain(options, scene_wkt(&drawn, false, POSE_PLAIN));
        for (int kind = 0; kind < 2; kind++) {
            const taut_pairs *own = (kind ? it.centres : it.diameters)[TAUT_CASE_PP];
            const taut_pairs *other = pairs_of(kind ? taut_center_find : taut_diameter_find,
                                               context, turned, TAUT_CASE_PP);
            require(&it, TAUT_CASE_PP, taut_pairs_count(own) == taut_pairs_count(other));
            require(&it, TAUT_CASE_PP,
                    pairs_number(own, 0, TAUT_DISTANCE) == pairs_number(other, 0, TAUT_DISTANCE));
        }
        round++;
    }
}
