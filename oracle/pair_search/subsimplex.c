#include "oracle/pair_search/subsimplex.h"

enum { LEFT = 1, RIGHT = 2 };

static double apart(const taut_point *a, const taut_point *b)
{
    return sqrt((a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y));
}

static void set_points(taut_subsimplex *subsimplex, const taut_search_space *space)
{
    const taut_simplex_param *param = &subsimplex->simplex->param;
    for (int c = 0; c <= TAUT_CENTRE; c++) {
        taut_point at = {.x = param->corners[0]->x,
                         .y = param->corners[0]->y,
                         .error = fmax(space->coordinate_error, param->corners[0]->error)};
        for (int v = 0; v < param->dimension; v++) {
            at.x +=
                subsimplex->parameters[c][v] * (param->corners[v + 1]->x - param->corners[0]->x);
            at.y +=
                subsimplex->parameters[c][v] * (param->corners[v + 1]->y - param->corners[0]->y);
        }
        subsimplex->at[c] = at;
    }
    subsimplex->radius = 0;
    for (int c = 0; c < subsimplex->corners; c++) {
        subsimplex->corner_radii[c] = apart(&subsimplex->at[c], &subsimplex->at[TAUT_CENTRE]) +
                                      taut_rounding_slack(space) + 4 * subsimplex->at[c].error;
        subsimplex->radius = fmax(subsimplex->radius, subsimplex->corner_radii[c]);
    }
}

/* The centre is off the middle, where a symmetry would put a cone's edge. */
static void set_centre_and_points(taut_subsimplex *subsimplex, const taut_search_space *space)
{
    static const double shares[3][3] = {
        {1}, {15 / 32.0, 17 / 32.0}, {10 / 32.0, 9 / 32.0, 13 / 32.0}};
    for (int v = 0; v < 2; v++) {
        subsimplex->parameters[TAUT_CENTRE][v] = 0;
        for (int c = 0; c < subsimplex->corners; c++)
            subsimplex->parameters[TAUT_CENTRE][v] +=
                shares[subsimplex->corners - 1][c] * subsimplex->parameters[c][v];
    }
    set_points(subsimplex, space);
}

void taut_subsimplex_init(taut_subsimplex *subsimplex, const taut_search_space *space,
                          const taut_simplex *simplex)
{
    *subsimplex = (taut_subsimplex){.simplex = simplex, .corners = simplex->param.dimension + 1};
    for (int v = 0; v < simplex->param.dimension; v++)
        subsimplex->parameters[v + 1][v] = 1;
    set_centre_and_points(subsimplex, space);
}

void taut_subsimplex_init_on_edge(taut_subsimplex *subsimplex, const taut_search_space *space,
                                  const taut_simplex *simplex, taut_interval range)
{
    *subsimplex = (taut_subsimplex){
        .simplex = simplex, .corners = 2, .parameters = {{range.low}, {range.high}}};
    subsimplex->splits = FLINT_MAX(0, -ilogb(range.high - range.low) - 1);
    set_centre_and_points(subsimplex, space);
}

/* Each barycentric coordinate is kept above a bound, which is rounded down so that the
 * parameters stay exact. */
taut_subsimplex taut_subsimplex_around(const taut_subsimplex *subsimplex,
                                       const taut_search_space *space, double margin)
{
    taut_subsimplex out;
    taut_subsimplex_init(&out, space, subsimplex->simplex);
    const taut_point *at = out.at;
    int count = subsimplex->corners;
    double area = count < 3 ? 0
                            : fabs((at[1].x - at[0].x) * (at[2].y - at[0].y) -
                                   (at[1].y - at[0].y) * (at[2].x - at[0].x));
    double bounds[3] = {0};
    for (int i = 0; count > 1 && i < count; i++) {
        double height =
            count == 2 ? apart(&at[0], &at[1]) : area / apart(&at[(i + 1) % 3], &at[(i + 2) % 3]);
        double least = 1;
        for (int c = 0; c < count; c++) {
            const double *parameters = subsimplex->parameters[c];
            least = fmin(least, i ? parameters[i - 1] : 1 - parameters[0] - parameters[1]);
        }
        bounds[i] = ldexp(floor(ldexp(fmax(0, least - margin / height), TAUT_DEEPEST_LEVEL)),
                          -TAUT_DEEPEST_LEVEL);
    }
    for (int c = 0; c < count; c++)
        for (int v = 0; v + 1 < count; v++)
            out.parameters[c][v] =
                bounds[v + 1] + (c == v + 1) * (1 - bounds[0] - bounds[1] - bounds[2]);
    for (int v = 0; v < 2; v++)
        out.parameters[TAUT_CENTRE][v] = subsimplex->parameters[TAUT_CENTRE][v];
    set_points(&out, space);
    return out;
}

void taut_subsimplex_clear(taut_subsimplex *subsimplex)
{
    TAUT_RELEASE(&subsimplex->anchors);
}

/* The longest edge is cut, which keeps the subsimplices from getting thin. */
taut_subsimplex taut_subsimplex_half(const taut_subsimplex *subsimplex,
                                     const taut_search_space *space, int half)
{
    taut_subsimplex out = *subsimplex;
    out.anchors.at = NULL;
    out.anchors.count = out.anchors.capacity = 0;
    int ends[2] = {0, 1};
    for (int c = 1; subsimplex->corners == 3 && c < 3; c++) {
        if (apart(&subsimplex->at[c], &subsimplex->at[(c + 1) % 3]) >
            apart(&subsimplex->at[ends[0]], &subsimplex->at[ends[1]])) {
            ends[0] = c;
            ends[1] = (c + 1) % 3;
        }
    }
    for (int v = 0; v < 2; v++)
        out.parameters[ends[half]][v] =
            (subsimplex->parameters[ends[0]][v] + subsimplex->parameters[ends[1]][v]) / 2;
    out.splits++;
    set_centre_and_points(&out, space);
    return out;
}

bool taut_subsimplex_misses(const taut_subsimplex *subsimplex, const taut_box *box)
{
    for (int side = 0; box && side < 4; side++) {
        const taut_point *limit = side / 2 ? &box->high : &box->low;
        bool misses = true;
        for (int c = 0; c < subsimplex->corners; c++) {
            double offset =
                side % 2 ? subsimplex->at[c].y - limit->y : subsimplex->at[c].x - limit->x;
            misses = misses &&
                     (side / 2 ? offset : -offset) > 2 * (subsimplex->at[c].error + limit->error);
        }
        if (misses)
            return true;
    }
    return false;
}

void taut_subsimplex_centre(taut_point *centre, const taut_subsimplex *subsimplex)
{
    fmpq parameters[2] = {{0, 1}, {0, 1}};
    for (int v = 0; v < 2; v++)
        taut_rational_set_double(&parameters[v], subsimplex->parameters[TAUT_CENTRE][v]);
    if (subsimplex->corners == 1)
        taut_point_set(centre, subsimplex->simplex->param.corners[0]);
    else
        taut_point_set_in_simplex(centre, &subsimplex->simplex->param, parameters);
    fmpq_clear(&parameters[0]);
    fmpq_clear(&parameters[1]);
}

/* The simplex's corners that a point is a mean of. */
static unsigned support_of(const double parameters[2])
{
    return (unsigned)(parameters[0] + parameters[1] != 1) | (unsigned)(parameters[0] != 0) << 1 |
           (unsigned)(parameters[1] != 0) << 2;
}

/* 1 on the cone's side of one of its lines, 0 on the line, -1 beyond, or TAUT_UNKNOWN_SIGN. */
static int side_of_ray(const taut_anchor_bounds *bounds, const taut_subsimplex *subsimplex,
                       const taut_domain *domain, int ray, int corner)
{
    const taut_point *anchor = taut_vertex_point(domain, bounds->cone.anchor);
    const taut_point *through =
        taut_vertex_point(domain, ray ? bounds->cone.left : bounds->cone.right);
    int sign;
    if (!(support_of(subsimplex->parameters[corner]) & ~bounds->on_rays[ray]))
        return 0;
    if (!taut_cross_in_doubles(&sign, anchor, through, anchor, &subsimplex->at[corner]))
        return TAUT_UNKNOWN_SIGN;
    return ray ? -sign : sign;
}

/* A subsimplex that a cone only touches does without it: at such points, distances are limits of
 * those within the subsimplex. */
static bool classify(taut_anchor_bounds *bounds, bool *sees_centre,
                     const taut_subsimplex *subsimplex, const taut_domain *domain)
{
    bool whole = true;
    for (int ray = 0; ray < 2; ray++) {
        bool meets = false, is_along = true;
        for (int c = 0; c < subsimplex->corners; c++) {
            int sign = side_of_ray(bounds, subsimplex, domain, ray, c);
            meets = meets || sign > 0;
            is_along = is_along && sign == 0;
            whole = whole && (sign == 0 || sign == 1);
        }
        if (!meets && !is_along)
            return false;
        int sign = side_of_ray(bounds, subsimplex, domain, ray, TAUT_CENTRE);
        *sees_centre = *sees_centre && (sign == 0 || sign == 1);
    }
    bounds->sees_whole_subsimplex = whole;
    return true;
}

/* A path bends round an obstacle, so both of its edges are on the inner side of the link. */
static unsigned turns_past_edge(const taut_point *anchor, const taut_point *along,
                                const taut_point *from)
{
    int sign;
    if (!taut_cross_in_doubles(&sign, anchor, from, anchor, along))
        return LEFT | RIGHT;
    return sign < 0 ? LEFT : RIGHT;
}

static unsigned turns_from(const taut_domain *domain, int anchor, const taut_point *const *from,
                           int count)
{
    const taut_vertex *vertex = &domain->vertices[anchor];
    if (taut_is_open_pinch(domain, anchor))
        return LEFT | RIGHT;
    unsigned allowed_turns[2] = {0, 0};
    for (int i = 0; i < 2 * count; i++)
        allowed_turns[i % 2] |= turns_past_edge(
            taut_vertex_point(domain, anchor),
            taut_vertex_point(domain, i % 2 ? vertex->after : vertex->before), from[i / 2]);
    return allowed_turns[0] & allowed_turns[1];
}

unsigned taut_allowed_turns_at(const taut_domain *domain, int anchor, const taut_point *from)
{
    return turns_from(domain, anchor, &from, 1);
}

static bool is_corner(const taut_subsimplex *subsimplex, int corner, const taut_point *vertex)
{
    unsigned support = support_of(subsimplex->parameters[corner]);
    return !(support & (support - 1)) &&
           subsimplex->simplex->param.corners[__builtin_ctz(support)] == vertex;
}

/* The direction turns by an angle whose sine is x at most, and so moves by less than x + x^2/2.
 * Its component along an edge changes by its component across times that, plus half the square
 * of that. Along an edge from the anchor, it does not change at all. */
static void set_slopes(taut_anchor_bounds *bounds, const taut_subsimplex *subsimplex,
                       const taut_search_space *space, const double unit[2])
{
    const taut_simplex_param *param = &subsimplex->simplex->param;
    const taut_point *anchor = taut_vertex_point(space->domain, bounds->cone.anchor);
    bounds->slopes[0] = unit[0];
    bounds->slopes[1] = unit[1];
    double x = subsimplex->radius / bounds->at_centre;
    bounds->gradient_radius = (x < 1 ? x + x * x / 2 : 2) + 16 * TAUT_EPS;
    if (param->dimension != 1)
        return;
    const taut_point *from = param->corners[0], *to = param->corners[1];
    double length = apart(from, to);
    double scale = length > 0 ? 1 / length : 0, moved = bounds->gradient_radius;
    const double along[2] = {(to->x - from->x) * scale, (to->y - from->y) * scale};
    double error = taut_rounding_slack(space) / length + 32 * TAUT_EPS;
    double across = fabs(unit[0] * along[1] - unit[1] * along[0]) + error;
    bounds->slopes[0] = unit[0] * along[0] + unit[1] * along[1];
    bounds->slopes[1] = 0;
    bounds->gradient_radius = fmin(3, (x < 1 ? moved * fmin(1, across + moved / 2) : 2) + error);
    if (anchor == from || anchor == to) {
        bounds->slopes[0] = anchor == from ? 1 : -1;
        bounds->gradient_radius = 0;
    }
}

/* Any vector no longer than 1 gives a plane below the distance. */
void taut_anchor_bounds_compute(taut_anchor_bounds *bounds, const taut_subsimplex *subsimplex,
                                const taut_search_space *space)
{
    const taut_point *anchor = taut_vertex_point(space->domain, bounds->cone.anchor);
    const taut_point *centre = &subsimplex->at[TAUT_CENTRE];
    double slack = taut_rounding_slack(space) + 2 * centre->error;
    bounds->at_centre = apart(anchor, centre);
    double scale = bounds->at_centre > slack ? (1 - 8 * TAUT_EPS) / bounds->at_centre : 0;
    const double unit[2] = {(centre->x - anchor->x) * scale, (centre->y - anchor->y) * scale};
    for (int c = 0; c < subsimplex->corners; c++) {
        const taut_point *at = &subsimplex->at[c];
        bounds->low[c] = unit[0] * (at->x - anchor->x) + unit[1] * (at->y - anchor->y) - slack;
        bounds->high[c] = bounds->distances[c] = apart(anchor, at) + slack;
    }
    set_slopes(bounds, subsimplex, space, unit);
}

bool taut_anchor_bounds_narrow(taut_anchor_bounds *bounds, const taut_subsimplex *subsimplex,
                               const taut_search_space *space)
{
    bool sees_centre = true;
    if (!bounds->sees_whole_subsimplex &&
        !classify(bounds, &sees_centre, subsimplex, space->domain))
        return false;
    taut_anchor_bounds_compute(bounds, subsimplex, space);
    const taut_point *others[3];
    int count = 0;
    for (int c = 0; c < subsimplex->corners; c++) {
        if (!bounds->sees_whole_subsimplex)
            bounds->high[c] = sees_centre ? bounds->at_centre + subsimplex->corner_radii[c] +
                                                taut_rounding_slack(space)
                                          : INFINITY;
        if (!is_corner(subsimplex, c, taut_vertex_point(space->domain, bounds->cone.anchor)))
            others[count++] = &subsimplex->at[c];
    }
    bounds->allowed_turns = turns_from(space->domain, bounds->cone.anchor, others, count);
    return bounds->allowed_turns != 0;
}

/* A path that runs along an edge's line touches the nearest anchor on that line last, so those
 * behind it are not needed. They would tie all along the edge. */
static void drop_anchors_in_line(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                 const taut_domain *domain)
{
    const taut_point *const *ends = subsimplex->simplex->param.corners, *nearest[2] = {NULL, NULL};
    int *sides = TAUT_NEW(int, subsimplex->anchors.count), kept = 0;
    for (int i = 0; i < subsimplex->anchors.count; i++) {
        const taut_point *anchor = taut_vertex_point(domain, subsimplex->anchors.at[i].cone.anchor);
        if (anchor != ends[0] && anchor != ends[1] && taut_orient(kernel, ends[0], ends[1], anchor))
            continue;
        sides[i] = taut_compare(kernel, anchor, ends[anchor == ends[0]]);
        const taut_point **known = &nearest[sides[i] > 0];
        if (!*known || taut_compare(kernel, *known, anchor) == sides[i])
            *known = anchor;
    }
    for (int i = 0; i < subsimplex->anchors.count; i++)
        if (!sides[i] || taut_vertex_point(domain, subsimplex->anchors.at[i].cone.anchor) ==
                             nearest[sides[i] > 0])
            subsimplex->anchors.at[kept++] = subsimplex->anchors.at[i];
    subsimplex->anchors.count = kept;
    free(sides);
}

void taut_subsimplex_compute_anchors(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                     const taut_search_space *space)
{
    const taut_domain *domain = space->domain;
    taut_anchor_cones cones = {0};
    taut_simplex_cones(&cones, kernel, space, subsimplex->simplex);
    for (int i = 0; i < cones.count; i++) {
        taut_anchor_bounds bounds = {.cone = cones.at[i],
                                     .sees_whole_subsimplex = cones.at[i].right < 0};
        for (int j = 0; !bounds.sees_whole_subsimplex && j < 2 * subsimplex->corners; j++) {
            const taut_point *anchor = taut_vertex_point(domain, bounds.cone.anchor);
            const taut_point *through =
                taut_vertex_point(domain, j % 2 ? bounds.cone.left : bounds.cone.right);
            const taut_point *corner = subsimplex->simplex->param.corners[j / 2];
            if (corner == anchor || corner == through ||
                taut_orient(kernel, anchor, through, corner) == 0)
                bounds.on_rays[j % 2] |= 1U << j / 2;
        }
        if (taut_anchor_bounds_narrow(&bounds, subsimplex, space))
            TAUT_PUSH(&subsimplex->anchors, bounds);
    }
    TAUT_RELEASE(&cones);
    if (subsimplex->corners == 2)
        drop_anchors_in_line(subsimplex, kernel, domain);
}

void taut_subsimplex_inherit_anchors(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                     const taut_subsimplices *subsimplices)
{
    const taut_subsimplex *whole = taut_subsimplices_at(
        subsimplices, kernel, (int)(subsimplex->simplex - subsimplices->space->simplices.at));
    TAUT_RESERVE(&subsimplex->anchors, whole->anchors.count);
    for (int i = 0; i < whole->anchors.count; i++) {
        taut_anchor_bounds bounds = whole->anchors.at[i];
        if (taut_anchor_bounds_narrow(&bounds, subsimplex, subsimplices->space))
            TAUT_PUSH(&subsimplex->anchors, bounds);
    }
}

void taut_subsimplices_init(taut_subsimplices *subsimplices, const taut_search_space *space)
{
    *subsimplices = (taut_subsimplices){
        space, taut_allocate((size_t)space->simplices.count, sizeof *subsimplices->by_simplex)};
}

static void free_subsimplex(taut_subsimplex *subsimplex)
{
    if (subsimplex)
        taut_subsimplex_clear(subsimplex);
    free(subsimplex);
}

void taut_subsimplices_clear(taut_subsimplices *subsimplices)
{
    for (int i = 0; i < subsimplices->space->simplices.count; i++)
        free_subsimplex(atomic_load(&subsimplices->by_simplex[i]));
    free(subsimplices->by_simplex);
}

const taut_subsimplex *taut_subsimplices_at(const taut_subsimplices *subsimplices,
                                            taut_kernel *kernel, int simplex)
{
    taut_subsimplex *published = atomic_load(&subsimplices->by_simplex[simplex]);
    if (published)
        return published;
    taut_subsimplex *subsimplex = TAUT_NEW(taut_subsimplex, 1);
    taut_subsimplex_init(subsimplex, subsimplices->space,
                         &subsimplices->space->simplices.at[simplex]);
    taut_subsimplex_compute_anchors(subsimplex, kernel, subsimplices->space);
    if (atomic_compare_exchange_strong(&subsimplices->by_simplex[simplex], &published, subsimplex))
        return subsimplex;
    free_subsimplex(subsimplex);
    return published;
}
