#include "tests/decomposition/plane/subdivisions.h"

#include "oracle/decomposition/map_source.h"

static void release_decomposition(void *decomposition)
{
    taut_decomposition_free(decomposition);
}

subject in_case(subject it, taut_case which)
{
    if (taut_case_is_plane(which)) {
        taut_plane_request request = taut_plane_request_for(it.context, it.domain, which, -1);
        request.wants_crossings = true;
        it.all = taut_decomposition_new(it.domain, which);
        it.all->subdivision = taut_subdivide(it.context, &request, NULL, (taut_shard){0});
    } else {
        it.all = taut_decompose_component(it.context, it.domain, which, -1, (taut_shard){0});
    }
    keep(it.all, release_decomposition);
    require(&it, count_of(&it, TAUT_DECOMPOSITION_UNDECIDED) == 0);
    return it;
}

subject subdivided(const char *options, const char *wkt, taut_case which)
{
    taut_context *context = context_with(options);
    return in_case((subject){wkt, context, domain_of(context, wkt), NULL}, which);
}

bool has_signature(const subject *it, const char *signature, const taut_point *point)
{
    taut_map *map = NULL;
    assert_int_equal(
        taut_map_of(&map, it->context, it->domain, point,
                    it->all->which == TAUT_CASE_PP ? TAUT_TARGETS_DOMAIN : TAUT_TARGETS_BOUNDARY),
        TAUT_OK);
    const char *whole = taut_map_signature(map);
    size_t length = it->all->which == TAUT_CASE_TREE_P ? strcspn(whole, ";") : strlen(whole);
    bool has = strlen(signature) == length && memcmp(signature, whole, length) == 0;
    taut_map_free(map);
    return has;
}

static double taken(taut_real *real)
{
    double number = taut_real_to_double(real);
    taut_real_free(real);
    return number;
}

void vertex_place(double at[2], const subject *it, size_t vertex)
{
    taut_real *x = NULL, *y = NULL;
    assert_true(taut_decomposition_vertex_values(&x, &y, it->all, vertex));
    at[0] = taken(x);
    at[1] = taken(y);
}

static void check_samples(const subject *it)
{
    taut_point point;
    taut_point_init(&point);
    for (size_t cell = 0; cell < count_of(it, TAUT_DECOMPOSITION_CELLS); cell++) {
        taut_xy *sample = taut_decomposition_sample(it->all, cell);
        taut_frame_enter(&point, &it->domain->frame, sample);
        taut_xy_free(sample);
        require(it, has_signature(it, taut_decomposition_signature(it->all, cell), &point));
    }
    taut_point_clear(&point);
}

/* At the crossing of any one of its edges. A curve has a signature just if its sides agree. */
static void check_curve(const subject *it, size_t number)
{
    taut_curve curve = taut_decomposition_curve(it->all, number);
    const char *own = taut_decomposition_curve_signature(it->all, number),
               *left = taut_decomposition_signature(it->all, curve.left),
               *right = taut_decomposition_signature(it->all, curve.right);
    require(it, (!left || !right) == (curve.causes == 0));
    require(it, (left && right && strcmp(left, right) == 0) == (own != NULL));
    if (!left || !right)
        return;
    const taut_plane_curve *kept = &it->all->subdivision->curves.at[number];
    taut_curve_edge edge = kept->edges.at[random_below(kept->edges.count)];
    const taut_edge_crossing *crossing = edge.tile->edges.at[edge.half_edge / 2].crossing;
    require(it, has_signature(it, right, &crossing->ends[edge.half_edge % 2]));
    require(it, has_signature(it, left, &crossing->ends[!(edge.half_edge % 2)]));
    if (!own)
        return;
    taut_exact_point *on =
        taut_map_source_new(&it->context->kernel, it->domain, edge.tile, &crossing->point);
    require(it, strcmp(own, left) != 0 && on && has_signature(it, own, on->at));
    taut_exact_point_free(on);
}

/* A cell with k rings counts 2 - k. The domain's triangulation has the same characteristic. */
static void check_euler(const subject *it)
{
    long sum = (long)count_of(it, TAUT_DECOMPOSITION_VERTICES);
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CURVES); i++)
        sum -= taut_decomposition_curve(it->all, i).from != TAUT_NONE;
    for (size_t cell = 0; cell < count_of(it, TAUT_DECOMPOSITION_CELLS); cell++) {
        size_t ring = 0;
        while (taut_decomposition_boundary(it->all, cell, ring, 0) != TAUT_NONE)
            ring++;
        sum += 2 - (long)ring;
    }
    const taut_domain *domain = it->domain;
    long twice = 0;
    for (int edge = 0; edge < domain->triangulation.count; edge++)
        twice += domain->triangulation.at[edge].wedge >= 0;
    require(it,
            sum == taut_vertex_count(domain) - (twice + taut_edge_count(domain)) / 2 + twice / 3);
}

/* Each event is a vertex on the boundary, unless it only touches. Points that have the same doubles
 * are told apart by their number. */
static long check_against_sweep(const subject *it)
{
    subject swept = in_case(*it, it->all->which == TAUT_CASE_PP   ? TAUT_CASE_BP
                                 : it->all->which == TAUT_CASE_PB ? TAUT_CASE_BB
                                                                  : TAUT_CASE_TREE_B);
    size_t count = 0;
    double(*places)[2] =
        keep(taut_allocate(count_of(it, TAUT_DECOMPOSITION_CURVES), sizeof *places), free);
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CURVES); i++) {
        taut_curve curve = taut_decomposition_curve(it->all, i);
        if (curve.causes == 0)
            vertex_place(places[count++], it, curve.left == TAUT_NONE ? curve.to : curve.from);
    }
    for (int is_touching = 0; is_touching < 2; is_touching++) {
        for (size_t i = 0; i < count_of(&swept, TAUT_DECOMPOSITION_EVENTS); i++) {
            if ((taut_decomposition_event(swept.all, i).signature != NULL) != is_touching)
                continue;
            taut_real *x = NULL, *y = NULL;
            assert_true(taut_decomposition_event_values(NULL, &x, &y, swept.all, i));
            const double at[] = {taken(x), taken(y)};
            size_t found = 0;
            while (found < count && (places[found][0] != at[0] || places[found][1] != at[1]))
                found++;
            require(it, found < count || is_touching);
            if (found < count)
                memmove(places[found], places[--count], sizeof *places);
        }
    }
    return (long)count - taut_edge_count(it->domain);
}

long check_subdivision(const subject *it)
{
    check_samples(it);
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CURVES); i++)
        check_curve(it, i);
    check_euler(it);
    return check_against_sweep(it);
}
