/* The coordinates of a stored tile: names of points, pieces of edges, and segments across edges.
 * They are in the unit of the maps' expressions, in which the domain is less than 2 wide. */
#include "oracle/domain/component.h"
#include "oracle/domain/locate.h"
#include "oracle/shards/stored_tile.h"
#include "oracle/visibility/walk.h"

/* Bounds on what a few bytes may cost a merge. Each derivative makes a point's equations
 * several times larger, and the eighth takes seconds. */
enum { MOST_EXPONENT = 1 << 20, MOST_DERIVATIVES = 7, PIECE_DEGREE = 6 };
#define MOST_COEFFICIENT 0x1p+60
#define MOST_BEND 0x1p+12

_Static_assert((int)TAUT_ORDER_IN_DOUBLES == PIECE_DEGREE, "stored pieces must be converted");

/* ---- Balls ---- */

/* As m 2^e: the sign and the size of m, its bytes from the lowest, and e unless m is zero. */
static void put_dyadic(taut_text *out, const arf_t value)
{
    fmpz mantissa = 0, exponent = 0;
    arf_get_fmpz_2exp(&mantissa, &exponent, value);
    uint64_t size = (fmpz_bits(&mantissa) + 7) / 8;
    taut_put_number(out, 2 * size + (fmpz_sgn(&mantissa) < 0));
    fmpz_abs(&mantissa, &mantissa);
    for (uint64_t i = 0; i < size; i++) {
        taut_put_fixed(out, fmpz_fdiv_ui(&mantissa, 256), 1);
        fmpz_fdiv_q_2exp(&mantissa, &mantissa, 8);
    }
    slong e = fmpz_get_si(&exponent);
    if (size > 0)
        taut_put_number(out, e < 0 ? 2 * (uint64_t)-e - 1 : 2 * (uint64_t)e);
    fmpz_clear(&mantissa);
    fmpz_clear(&exponent);
}

static void get_dyadic(arf_t value, taut_reader *in)
{
    int head = taut_get_below(in, MOST_EXPONENT / 4), size = head / 2;
    fmpz mantissa = 0;
    for (int i = 0; i < size && !in->has_failed; i++)
        for (uint64_t byte = taut_get_fixed(in, 1), bit = 8 * (uint64_t)i; byte; byte >>= 1, bit++)
            if (byte & 1)
                fmpz_setbit(&mantissa, bit);
    if (head % 2)
        fmpz_neg(&mantissa, &mantissa);
    int e = size > 0 ? taut_get_below(in, 2 * MOST_EXPONENT) : 0;
    arf_set_fmpz(value, &mantissa);
    arf_mul_2exp_si(value, value, e % 2 ? -(e + 1) / 2 : e / 2);
    fmpz_clear(&mantissa);
}

static void put_ball(taut_text *out, const arb_t ball)
{
    arf_t radius;
    arf_init_set_mag_shallow(radius, arb_radref(ball));
    put_dyadic(out, arb_midref(ball));
    put_dyadic(out, radius);
}

/* The radius is set from its own bits, since arf_get_mag would round it up. */
static void get_ball(arb_t ball, taut_reader *in)
{
    arf_t radius;
    fmpz mantissa = 0, exponent = 0;
    arf_init(radius);
    get_dyadic(arb_midref(ball), in);
    get_dyadic(radius, in);
    arf_get_fmpz_2exp(&mantissa, &exponent, radius);
    if (taut_expect(in, fmpz_sgn(&mantissa) >= 0 && fmpz_bits(&mantissa) <= MAG_BITS))
        mag_set_ui_2exp_si(arb_radref(ball), fmpz_get_ui(&mantissa), fmpz_get_si(&exponent));
    arf_clear(radius);
    fmpz_clear(&mantissa);
    fmpz_clear(&exponent);
}

/* ---- Names of points ---- */

void taut_put_point_name(taut_text *out, const taut_point_name *name)
{
    taut_put_optional(out, name->vertex);
    for (int i = 0; name->vertex < 0 && i < 2; i++)
        taut_put_number(out, (uint64_t)name->curves[i]);
    taut_put_optional(out, name->across);
    taut_put_number(out, (uint64_t)name->along);
    for (int v = 0; v < 4; v++)
        put_ball(out, &name->box[v]);
}

static bool are_parallel_lines(const taut_curve_name *a, const taut_curve_name *b)
{
    if (a->certificate || b->certificate)
        return false;
    fmpq product = {0, 1};
    fmpq_mul(&product, &a->slope, &b->slope);
    bool are = a->axis == b->axis ? fmpq_equal(&a->slope, &b->slope) : fmpq_is_one(&product);
    fmpq_clear(&product);
    return are;
}

/* Whether the ball meets the tile's range of that coordinate, and is within the range of doubles.
 */
static bool meets_tile(const taut_arrangement *tile, int axis, const arb_t coordinate)
{
    taut_ball ball = taut_ball_of(coordinate);
    double reach = ball.radius + 0x1p-40 * fabs(ball.middle);
    return reach < MOST_COEFFICIENT &&
           ball.middle + reach >= taut_rational_to_double(tile->low + axis) &&
           ball.middle - reach <= taut_rational_to_double(tile->high + axis);
}

/* Of a vertex, or of the point at which a segment crosses an edge. Both lie in the tile. */
void taut_get_point_name(taut_point_name *name, taut_tile_reader *r)
{
    taut_reader *in = r->in;
    const taut_curve_name *curves = r->tile->curves.at;
    taut_point_name_init(name);
    name->vertex = taut_get_optional(in, taut_vertex_count(r->request->domain));
    for (int i = 0; name->vertex < 0 && i < 2; i++)
        name->curves[i] = taut_get_below(in, r->tile->curves.count);
    name->across = taut_get_optional(in, TAUT_MOST_ACROSS + 1);
    name->along = taut_get_below(in, MOST_DERIVATIVES + 1 - FLINT_MAX(name->across, 0));
    for (int v = 0; v < 4; v++)
        get_ball(&name->box[v], in);
    for (int v = 0; v < 2; v++)
        taut_expect(in, meets_tile(r->tile, v, &name->box[v]));
    if (name->vertex < 0 && !in->has_failed)
        taut_expect(in, !are_parallel_lines(curves + name->curves[0], curves + name->curves[1]));
}

/* ---- Pieces ---- */

void taut_put_piece(taut_text *out, const taut_edge_piece *piece)
{
    int terms = PIECE_DEGREE + 1;
    while (terms > 0 && piece->at[0][terms - 1] == 0 && piece->at[1][terms - 1] == 0)
        terms--;
    taut_put_number(out, (uint64_t)terms);
    for (int i = 0; i < 2 * terms; i++)
        taut_put_double(out, piece->at[i % 2][i / 2]);
    taut_put_double(out, piece->error);
    taut_put_double(out, piece->range.low);
    taut_put_double(out, piece->range.high);
}

/* The bend bounds the number of chords that a picture takes for it. */
taut_edge_piece taut_get_piece(taut_reader *in)
{
    taut_edge_piece piece = {0};
    double bend = 0;
    for (int i = 0, terms = taut_get_below(in, PIECE_DEGREE + 2); i < 2 * terms; i++) {
        int k = i / 2;
        piece.at[i % 2][k] = taut_get_double(in);
        taut_expect(in, fabs(piece.at[i % 2][k]) < MOST_COEFFICIENT);
        bend += k * (k - 1) * fabs(piece.at[i % 2][k]);
    }
    piece.error = taut_get_double(in);
    piece.range.low = taut_get_double(in);
    piece.range.high = taut_get_double(in);
    double width = piece.range.high - piece.range.low;
    taut_expect(in, piece.error >= 0 && piece.error < 1 && piece.range.low >= -1 && width >= 0 &&
                        piece.range.high <= 1 && width * width * bend < MOST_BEND);
    return piece;
}

/* ---- Segments across edges ---- */

void taut_put_crossing(taut_text *out, const taut_edge_crossing *crossing)
{
    fmpq *at = _fmpq_vec_init(2);
    taut_put_point_name(out, &crossing->point);
    for (int i = 0; i < 2; i++) {
        taut_point_get_rationals(at, at + 1, &crossing->ends[i]);
        taut_put_rational(out, at);
        taut_put_rational(out, at + 1);
    }
    _fmpq_vec_clear(at, 2);
}

/* The envelope searches the segment as it would an obstacle edge, so it must lie in the domain. */
static bool is_inner_segment(const taut_tile_reader *r, const taut_point ends[2])
{
    const taut_domain *domain = r->request->domain;
    taut_site site;
    for (int i = 1; i >= 0; i--) {
        site = taut_locate(r->kernel, domain, &ends[i]);
        if (taut_site_place(domain, &site) != TAUT_PLACE_INTERIOR)
            return false;
    }
    return !taut_point_equal(ends, ends + 1) &&
           taut_edge_is_in(domain, domain->triangulation.at[site.half_edge].wedge,
                           r->request->component) &&
           taut_sees(r->kernel, domain, &site, ends + 1, (int[]){-1, -1});
}

taut_edge_crossing *taut_get_crossing(taut_tile_reader *r)
{
    taut_edge_crossing *crossing = TAUT_NEW(taut_edge_crossing, 1);
    fmpq *at = _fmpq_vec_init(2);
    taut_get_point_name(&crossing->point, r);
    for (int i = 0; i < 2; i++) {
        taut_get_rational(at, r->in);
        taut_get_rational(at + 1, r->in);
        taut_point_init(&crossing->ends[i]);
        taut_point_set_rationals(&crossing->ends[i], at, at + 1);
    }
    _fmpq_vec_clear(at, 2);
    taut_expect(r->in, !r->in->has_failed && is_inner_segment(r, crossing->ends));
    return crossing;
}
