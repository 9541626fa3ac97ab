/* The shape of an edge, as polynomials in doubles with proved errors. Pictures, the index and point
 * location read these, and need no curve's equation. */
#include "oracle/decomposition/plane/walk.h"

typedef struct {
    taut_tile *w;
    const taut_chart *chart;
    arb_t from, to;
} cutter;

/* Returns its error. */
static double round_to_doubles(double *at, taut_model a)
{
    arb_t value;
    mag_t error;
    arb_init(value);
    mag_init(error);
    taut_model_error(error, a);
    double sum = mag_get_d(error);
    for (int k = 0; k <= a->degree; k++) {
        taut_model_coefficient(value, a, k);
        taut_ball ball = taut_ball_of(value);
        sum += ball.radius + (k > TAUT_ORDER_IN_DOUBLES ? fabs(ball.middle) : 0);
        if (k <= TAUT_ORDER_IN_DOUBLES)
            at[k] = ball.middle;
    }
    arb_clear(value);
    mag_clear(error);
    return sum * (1 + 0x1p-30);
}

/* The range of a piece is a little wider than that of the edge, by what its ends are known. */
static bool try_piece(cutter *it, const taut_disc *disc, taut_interval range, int level)
{
    taut_source_model s;
    int used = it->w->pool.used;
    taut_tile_source(&s, it->w, level, disc->exponent);
    taut_edge_piece piece = {.range = range, .error = INFINITY};
    if (taut_chart_source(&s, it->chart, disc, 1))
        piece.error =
            fmax(round_to_doubles(piece.at[0], s.at[0]), round_to_doubles(piece.at[1], s.at[1]));
    it->w->pool.used = used;
    if (piece.error <= it->w->request->tolerance)
        TAUT_PUSH(&it->w->pieces, piece);
    return piece.error <= it->w->request->tolerance;
}

static void cut(cutter *it, const taut_disc *disc, int depth)
{
    enum { DEPTH_AT_LEVEL = 6 };
    taut_ball from = taut_disc_u(disc, it->from), to = taut_disc_u(disc, it->to);
    taut_interval range = {fmax(from.middle - from.radius, -TAUT_MODEL_RANGE),
                           fmin(to.middle + to.radius, TAUT_MODEL_RANGE)};
    int level = FLINT_MAX(it->chart->level, it->w->first_level) + depth / DEPTH_AT_LEVEL;
    bool is_in_half = it->chart->curve->shape != TAUT_LINE && range.low * range.high > 0 &&
                      disc->exponent > it->chart->disc.exponent - DEPTH_AT_LEVEL;
    if (range.low > range.high || !taut_tile_allows(it->w, level) ||
        (!is_in_half && try_piece(it, disc, range, level)))
        return;
    taut_disc half;
    taut_disc_init(&half, NULL, disc->exponent - 1);
    for (int side = -1; side <= 1; side += 2) {
        taut_disc_at(half.centre, disc, (taut_ball){side * TAUT_MODEL_RANGE / 2, 0});
        cut(it, &half, depth + !is_in_half);
    }
    arb_clear(half.centre);
}

taut_run taut_walk_add_pieces(taut_walk *walk)
{
    taut_tile *w = walk->w;
    int first = w->pieces.count;
    cutter it = {.w = w};
    arb_init(it.from);
    arb_init(it.to);
    for (int i = 0; i < walk->charts.count; i++) {
        it.chart = walk->charts.at[i];
        arb_set(it.from, it.chart->from);
        taut_disc_at(it.to, &it.chart->disc, (taut_ball){TAUT_CHART_STEP, 0});
        if (i == 0)
            arb_set(it.from, walk->start.at);
        if (i + 1 == walk->charts.count)
            arb_set(it.to, walk->end.at);
        cut(&it, &it.chart->disc, 0);
    }
    arb_clear(it.from);
    arb_clear(it.to);
    return (taut_run){first, w->pieces.count - first};
}

/* ---- Their use ---- */

static taut_ball enclose(const taut_edge_piece *piece, int axis, taut_interval range)
{
    taut_ball u = taut_ball_between(range.low, range.high), value = {0, 0};
    for (int k = TAUT_ORDER_IN_DOUBLES; k >= 0; k--)
        value = taut_ball_add(taut_ball_multiply(value, u),
                              (taut_ball){piece->at[axis][k], k ? 0 : piece->error});
    return value;
}

void taut_pieces_enclose(taut_ball *bounds, const taut_edge_piece *pieces, taut_run run)
{
    for (int i = 0; i < 2 * run.count; i++) {
        const taut_edge_piece *piece = &pieces[run.first + i / 2];
        taut_ball own = enclose(piece, i % 2, piece->range);
        bounds[i % 2] = i < 2 ? own : taut_ball_hull(bounds[i % 2], own);
    }
}

static bool may_meet(const taut_edge_piece *piece, taut_interval range, const taut_ball *box,
                     int halvings)
{
    for (int v = 0; v < 2; v++)
        if (taut_ball_sign(taut_ball_subtract(enclose(piece, v, range), box[v])))
            return false;
    double middle = (range.low + range.high) / 2;
    return halvings == 0 ||
           may_meet(piece, (taut_interval){range.low, middle}, box, halvings - 1) ||
           may_meet(piece, (taut_interval){middle, range.high}, box, halvings - 1);
}

bool taut_pieces_may_meet(const taut_edge_piece *pieces, taut_run run, const taut_ball *box)
{
    enum { HALVINGS = 20 };
    for (int i = run.first; i < run.first + run.count; i++)
        if (may_meet(&pieces[i], pieces[i].range, box, HALVINGS))
            return true;
    return false;
}
