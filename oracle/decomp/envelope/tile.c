#include "oracle/decomp/envelope/tile.h"

enum { LEFT = 1, RIGHT = 2 };

static double apart(const taut_point *a, const taut_point *b)
{
    return sqrt((a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y));
}

static void measure_places(taut_tile *tile, const taut_atlas *atlas)
{
    const taut_patch *patch = &tile->part->patch;
    for (int c = 0; c <= TAUT_CENTRE; c++) {
        taut_point at = {.x = patch->corners[0]->x,
                         .y = patch->corners[0]->y,
                         .error = fmax(atlas->blur, patch->corners[0]->error)};
        for (int v = 0; v < patch->dimension; v++) {
            at.x += tile->places[c][v] * (patch->corners[v + 1]->x - patch->corners[0]->x);
            at.y += tile->places[c][v] * (patch->corners[v + 1]->y - patch->corners[0]->y);
        }
        tile->at[c] = at;
    }
    tile->radius = 0;
    for (int c = 0; c < tile->corners; c++) {
        tile->spokes[c] = apart(&tile->at[c], &tile->at[TAUT_CENTRE]) + taut_atlas_slack(atlas) +
                          4 * tile->at[c].error;
        tile->radius = fmax(tile->radius, tile->spokes[c]);
    }
}

/* The centre is off the middle, where a symmetry would put a beam's edge. */
static void place_points(taut_tile *tile, const taut_atlas *atlas)
{
    static const double shares[3][3] = {
        {1}, {15 / 32.0, 17 / 32.0}, {10 / 32.0, 9 / 32.0, 13 / 32.0}};
    for (int v = 0; v < 2; v++) {
        tile->places[TAUT_CENTRE][v] = 0;
        for (int c = 0; c < tile->corners; c++)
            tile->places[TAUT_CENTRE][v] += shares[tile->corners - 1][c] * tile->places[c][v];
    }
    measure_places(tile, atlas);
}

void taut_tile_init(taut_tile *tile, const taut_atlas *atlas, const taut_part *part)
{
    *tile = (taut_tile){.part = part, .corners = part->patch.dimension + 1};
    for (int v = 0; v < part->patch.dimension; v++)
        tile->places[v + 1][v] = 1;
    place_points(tile, atlas);
}

void taut_tile_init_stretch(taut_tile *tile, const taut_atlas *atlas, const taut_part *part,
                            taut_interval places)
{
    *tile = (taut_tile){.part = part, .corners = 2, .places = {{places.low}, {places.high}}};
    tile->splits = FLINT_MAX(0, -ilogb(places.high - places.low) - 1);
    place_points(tile, atlas);
}

/* Each of the part's barycentric coordinates is kept above a bound, which is rounded down so that
 * places stay exact. */
taut_tile taut_tile_around(const taut_tile *tile, const taut_atlas *atlas, double margin)
{
    taut_tile out;
    taut_tile_init(&out, atlas, tile->part);
    const taut_point *at = out.at;
    int count = tile->corners;
    double area = count < 3 ? 0
                            : fabs((at[1].x - at[0].x) * (at[2].y - at[0].y) -
                                   (at[1].y - at[0].y) * (at[2].x - at[0].x));
    double bounds[3] = {0};
    for (int i = 0; count > 1 && i < count; i++) {
        double height =
            count == 2 ? apart(&at[0], &at[1]) : area / apart(&at[(i + 1) % 3], &at[(i + 2) % 3]);
        double least = 1;
        for (int c = 0; c < count; c++) {
            const double *place = tile->places[c];
            least = fmin(least, i ? place[i - 1] : 1 - place[0] - place[1]);
        }
        bounds[i] = ldexp(floor(ldexp(fmax(0, least - margin / height), TAUT_DEEPEST_LEVEL)),
                          -TAUT_DEEPEST_LEVEL);
    }
    for (int c = 0; c < count; c++)
        for (int v = 0; v + 1 < count; v++)
            out.places[c][v] =
                bounds[v + 1] + (c == v + 1) * (1 - bounds[0] - bounds[1] - bounds[2]);
    for (int v = 0; v < 2; v++)
        out.places[TAUT_CENTRE][v] = tile->places[TAUT_CENTRE][v];
    measure_places(&out, atlas);
    return out;
}

void taut_tile_clear(taut_tile *tile)
{
    TAUT_RELEASE(&tile->sights);
}

/* The longest edge is cut, which keeps the tiles from getting thin. */
taut_tile taut_tile_half(const taut_tile *tile, const taut_atlas *atlas, int half)
{
    taut_tile out = *tile;
    out.sights.at = NULL;
    out.sights.count = out.sights.capacity = 0;
    int ends[2] = {0, 1};
    for (int c = 1; tile->corners == 3 && c < 3; c++) {
        if (apart(&tile->at[c], &tile->at[(c + 1) % 3]) >
            apart(&tile->at[ends[0]], &tile->at[ends[1]])) {
            ends[0] = c;
            ends[1] = (c + 1) % 3;
        }
    }
    for (int v = 0; v < 2; v++)
        out.places[ends[half]][v] = (tile->places[ends[0]][v] + tile->places[ends[1]][v]) / 2;
    out.splits++;
    place_points(&out, atlas);
    return out;
}

bool taut_tile_misses(const taut_tile *tile, const taut_box *box)
{
    for (int side = 0; box && side < 4; side++) {
        const taut_point *rim = side / 2 ? &box->high : &box->low;
        bool misses = true;
        for (int c = 0; c < tile->corners; c++) {
            double lead = side % 2 ? tile->at[c].y - rim->y : tile->at[c].x - rim->x;
            misses = misses && (side / 2 ? lead : -lead) > 2 * (tile->at[c].error + rim->error);
        }
        if (misses)
            return true;
    }
    return false;
}

void taut_tile_centre(taut_point *centre, const taut_tile *tile)
{
    fmpq place[2] = {{0, 1}, {0, 1}};
    for (int v = 0; v < 2; v++)
        taut_rational_set_double(&place[v], tile->places[TAUT_CENTRE][v]);
    if (tile->corners == 1)
        taut_point_set(centre, tile->part->patch.corners[0]);
    else
        taut_point_set_in_patch(centre, &tile->part->patch, place);
    fmpq_clear(&place[0]);
    fmpq_clear(&place[1]);
}

/* The part's corners that a point is a mean of. */
static unsigned support_of(const double place[2])
{
    return (unsigned)(place[0] + place[1] != 1) | (unsigned)(place[0] != 0) << 1 |
           (unsigned)(place[1] != 0) << 2;
}

/* 1 on the beam's side of one of its lines, 0 on the line, -1 beyond, or TAUT_UNKNOWN_SIGN. */
static int side_of_ray(const taut_sight *sight, const taut_tile *tile, const taut_domain *domain,
                       int ray, int corner)
{
    const taut_point *anchor = taut_vertex_point(domain, sight->beam.anchor);
    const taut_point *through =
        taut_vertex_point(domain, ray ? sight->beam.left : sight->beam.right);
    int sign;
    if (!(support_of(tile->places[corner]) & ~sight->on_rays[ray]))
        return 0;
    if (!taut_cross_in_doubles(&sign, anchor, through, anchor, &tile->at[corner]))
        return TAUT_UNKNOWN_SIGN;
    return ray ? -sign : sign;
}

/* A tile that a beam only touches does without it: at such points, distances are limits of those
 * within the tile. */
static bool classify(taut_sight *sight, bool *sees_centre, const taut_tile *tile,
                     const taut_domain *domain)
{
    bool whole = true;
    for (int ray = 0; ray < 2; ray++) {
        bool meets = false, is_along = true;
        for (int c = 0; c < tile->corners; c++) {
            int sign = side_of_ray(sight, tile, domain, ray, c);
            meets = meets || sign > 0;
            is_along = is_along && sign == 0;
            whole = whole && (sign == 0 || sign == 1);
        }
        if (!meets && !is_along)
            return false;
        int sign = side_of_ray(sight, tile, domain, ray, TAUT_CENTRE);
        *sees_centre = *sees_centre && (sign == 0 || sign == 1);
    }
    sight->is_whole = whole;
    return true;
}

/* A path bends round an obstacle, so both of its edges are on the inner side of the link. */
static unsigned hands_for_edge(const taut_point *anchor, const taut_point *along,
                               const taut_point *from)
{
    int sign;
    if (!taut_cross_in_doubles(&sign, anchor, from, anchor, along))
        return LEFT | RIGHT;
    return sign < 0 ? LEFT : RIGHT;
}

static unsigned hands_of(const taut_domain *domain, int anchor, const taut_point *const *from,
                         int count)
{
    const taut_vertex *vertex = &domain->vertices[anchor];
    if (taut_is_open_pinch(domain, anchor))
        return LEFT | RIGHT;
    unsigned hands[2] = {0, 0};
    for (int i = 0; i < 2 * count; i++)
        hands[i % 2] |= hands_for_edge(
            taut_vertex_point(domain, anchor),
            taut_vertex_point(domain, i % 2 ? vertex->after : vertex->before), from[i / 2]);
    return hands[0] & hands[1];
}

unsigned taut_hands_at(const taut_domain *domain, int anchor, const taut_point *from)
{
    return hands_of(domain, anchor, &from, 1);
}

static bool is_corner(const taut_tile *tile, int corner, const taut_point *vertex)
{
    unsigned support = support_of(tile->places[corner]);
    return !(support & (support - 1)) &&
           tile->part->patch.corners[__builtin_ctz(support)] == vertex;
}

/* The direction turns by an angle whose sine is x at most, and so moves by less than x + x^2/2.
 * Its part along an edge changes by its part across times that, plus half the square of that. Along
 * an edge from the anchor, it does not change at all. */
static void set_slopes(taut_sight *sight, const taut_tile *tile, const taut_atlas *atlas,
                       const double unit[2])
{
    const taut_patch *patch = &tile->part->patch;
    const taut_point *anchor = taut_vertex_point(atlas->domain, sight->beam.anchor);
    sight->slopes[0] = unit[0];
    sight->slopes[1] = unit[1];
    double x = tile->radius / sight->at_centre;
    sight->wobble = (x < 1 ? x + x * x / 2 : 2) + 16 * TAUT_EPS;
    if (patch->dimension != 1)
        return;
    const taut_point *from = patch->corners[0], *to = patch->corners[1];
    double length = apart(from, to);
    double scale = length > 0 ? 1 / length : 0, moved = sight->wobble;
    const double along[2] = {(to->x - from->x) * scale, (to->y - from->y) * scale};
    double error = taut_atlas_slack(atlas) / length + 32 * TAUT_EPS;
    double across = fabs(unit[0] * along[1] - unit[1] * along[0]) + error;
    sight->slopes[0] = unit[0] * along[0] + unit[1] * along[1];
    sight->slopes[1] = 0;
    sight->wobble = fmin(3, (x < 1 ? moved * fmin(1, across + moved / 2) : 2) + error);
    if (anchor == from || anchor == to) {
        sight->slopes[0] = anchor == from ? 1 : -1;
        sight->wobble = 0;
    }
}

/* Any vector no longer than 1 gives a plane below the distance. */
void taut_sight_measure(taut_sight *sight, const taut_tile *tile, const taut_atlas *atlas)
{
    const taut_point *anchor = taut_vertex_point(atlas->domain, sight->beam.anchor);
    const taut_point *centre = &tile->at[TAUT_CENTRE];
    double slack = taut_atlas_slack(atlas) + 2 * centre->error;
    sight->at_centre = apart(anchor, centre);
    double scale = sight->at_centre > slack ? (1 - 8 * TAUT_EPS) / sight->at_centre : 0;
    const double unit[2] = {(centre->x - anchor->x) * scale, (centre->y - anchor->y) * scale};
    for (int c = 0; c < tile->corners; c++) {
        const taut_point *at = &tile->at[c];
        sight->low[c] = unit[0] * (at->x - anchor->x) + unit[1] * (at->y - anchor->y) - slack;
        sight->high[c] = sight->curve[c] = apart(anchor, at) + slack;
    }
    set_slopes(sight, tile, atlas, unit);
}

bool taut_sight_narrow(taut_sight *sight, const taut_tile *tile, const taut_atlas *atlas)
{
    bool sees_centre = true;
    if (!sight->is_whole && !classify(sight, &sees_centre, tile, atlas->domain))
        return false;
    taut_sight_measure(sight, tile, atlas);
    const taut_point *others[3];
    int count = 0;
    for (int c = 0; c < tile->corners; c++) {
        if (!sight->is_whole)
            sight->high[c] = sees_centre
                                 ? sight->at_centre + tile->spokes[c] + taut_atlas_slack(atlas)
                                 : INFINITY;
        if (!is_corner(tile, c, taut_vertex_point(atlas->domain, sight->beam.anchor)))
            others[count++] = &tile->at[c];
    }
    sight->hands = hands_of(atlas->domain, sight->beam.anchor, others, count);
    return sight->hands != 0;
}

/* A path that runs along an edge's line touches the nearest anchor on that line last, so those
 * behind it are not needed. They would tie all along the edge. */
static void drop_sights_in_line(taut_tile *tile, taut_kernel *kernel, const taut_domain *domain)
{
    const taut_point *const *ends = tile->part->patch.corners, *nearest[2] = {NULL, NULL};
    int *sides = TAUT_NEW(int, tile->sights.count), kept = 0;
    for (int i = 0; i < tile->sights.count; i++) {
        const taut_point *anchor = taut_vertex_point(domain, tile->sights.at[i].beam.anchor);
        if (anchor != ends[0] && anchor != ends[1] && taut_orient(kernel, ends[0], ends[1], anchor))
            continue;
        sides[i] = taut_compare(kernel, anchor, ends[anchor == ends[0]]);
        const taut_point **known = &nearest[sides[i] > 0];
        if (!*known || taut_compare(kernel, *known, anchor) == sides[i])
            *known = anchor;
    }
    for (int i = 0; i < tile->sights.count; i++)
        if (!sides[i] ||
            taut_vertex_point(domain, tile->sights.at[i].beam.anchor) == nearest[sides[i] > 0])
            tile->sights.at[kept++] = tile->sights.at[i];
    tile->sights.count = kept;
    free(sides);
}

void taut_tile_look(taut_tile *tile, taut_kernel *kernel, const taut_atlas *atlas)
{
    const taut_domain *domain = atlas->domain;
    taut_beams beams = {0};
    taut_part_beams(&beams, kernel, atlas, tile->part);
    for (int i = 0; i < beams.count; i++) {
        taut_sight sight = {.beam = beams.at[i], .is_whole = beams.at[i].right < 0};
        for (int j = 0; !sight.is_whole && j < 2 * tile->corners; j++) {
            const taut_point *anchor = taut_vertex_point(domain, sight.beam.anchor);
            const taut_point *through =
                taut_vertex_point(domain, j % 2 ? sight.beam.left : sight.beam.right);
            const taut_point *corner = tile->part->patch.corners[j / 2];
            if (corner == anchor || corner == through ||
                taut_orient(kernel, anchor, through, corner) == 0)
                sight.on_rays[j % 2] |= 1U << j / 2;
        }
        if (taut_sight_narrow(&sight, tile, atlas))
            TAUT_PUSH(&tile->sights, sight);
    }
    TAUT_RELEASE(&beams);
    if (tile->corners == 2)
        drop_sights_in_line(tile, kernel, domain);
}

void taut_tile_borrow(taut_tile *tile, taut_kernel *kernel, const taut_tiles *tiles)
{
    const taut_tile *whole =
        taut_tiles_at(tiles, kernel, (int)(tile->part - tiles->atlas->parts.at));
    TAUT_RESERVE(&tile->sights, whole->sights.count);
    for (int i = 0; i < whole->sights.count; i++) {
        taut_sight sight = whole->sights.at[i];
        if (taut_sight_narrow(&sight, tile, tiles->atlas))
            TAUT_PUSH(&tile->sights, sight);
    }
}

void taut_tiles_init(taut_tiles *tiles, const taut_atlas *atlas)
{
    *tiles = (taut_tiles){atlas, taut_allocate((size_t)atlas->parts.count, sizeof *tiles->by_part)};
}

static void free_tile(taut_tile *tile)
{
    if (tile)
        taut_tile_clear(tile);
    free(tile);
}

void taut_tiles_clear(taut_tiles *tiles)
{
    for (int i = 0; i < tiles->atlas->parts.count; i++)
        free_tile(atomic_load(&tiles->by_part[i]));
    free(tiles->by_part);
}

const taut_tile *taut_tiles_at(const taut_tiles *tiles, taut_kernel *kernel, int part)
{
    taut_tile *published = atomic_load(&tiles->by_part[part]);
    if (published)
        return published;
    taut_tile *tile = TAUT_NEW(taut_tile, 1);
    taut_tile_init(tile, tiles->atlas, &tiles->atlas->parts.at[part]);
    taut_tile_look(tile, kernel, tiles->atlas);
    if (atomic_compare_exchange_strong(&tiles->by_part[part], &published, tile))
        return tile;
    free_tile(tile);
    return published;
}
