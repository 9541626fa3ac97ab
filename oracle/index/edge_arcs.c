#include "oracle/index/edge_arcs.h"

_Static_assert(TAUT_ORDER_IN_DOUBLES + 1 <= TAUT_ARC_TERMS, "an arc holds a piece");

#define LEAST_STEP 0x1p-36

static double width_of(const taut_interval box[2])
{
    return taut_above(fmax(box[0].high - box[0].low, box[1].high - box[1].low));
}

double taut_arc_entry(const taut_arc *arc, const taut_interval box[2], double from, double to,
                      double resolution)
{
    taut_interval own[2];
    taut_arc_bounds(own, arc, from, to);
    for (int v = 0; v < 2; v++)
        if (own[v].low > box[v].high || own[v].high < box[v].low)
            return NAN;
    if (width_of(own) <= resolution + 3 * arc->error || fabs(to - from) <= LEAST_STEP)
        return from;
    double entry = taut_arc_entry(arc, box, from, (from + to) / 2, resolution);
    return isnan(entry) ? taut_arc_entry(arc, box, (from + to) / 2, to, resolution) : entry;
}

static void add_error(taut_arc *arc, double error)
{
    arc->error = taut_above(arc->error + error);
}

/* Substitutes (from + to) / 2 + t (to - from) / 2 by Horner's rule, and drops small terms. */
static taut_arc part_of(const taut_arc *arc, double from, double to)
{
    taut_ball middle = taut_ball_rounded((from + to) / 2, 0),
              half = taut_ball_rounded((to - from) / 2, 0);
    taut_arc part = *arc;
    for (int v = 0; v < 2; v++) {
        taut_ball terms[TAUT_ARC_TERMS] = {{0}};
        for (int k = arc->count - 1; k >= 0; k--)
            for (int i = arc->count - 1 - k; i >= 0; i--)
                terms[i] = taut_ball_add(taut_ball_multiply(terms[i], middle),
                                         i ? taut_ball_multiply(terms[i - 1], half)
                                           : (taut_ball){arc->at[v][k], 0});
        for (int k = 0; k < arc->count; k++) {
            part.at[v][k] = terms[k].middle;
            add_error(&part, terms[k].radius);
        }
    }
    for (; part.count > 1; part.count--) {
        double last = fmax(fabs(part.at[0][part.count - 1]), fabs(part.at[1][part.count - 1]));
        if (last > TAUT_ARC_TOLERANCE / 4)
            break;
        add_error(&part, last);
    }
    return part;
}

static taut_arc arc_in(const taut_interval box[2])
{
    return (taut_arc){{{box[0].low}, {box[1].low}}, width_of(box), 1};
}

static void vertex_box(taut_interval box[2], const taut_arrangement *tile, int vertex)
{
    for (int v = 0; v < 2; v++) {
        taut_ball at = taut_ball_of(&tile->vertices.at[vertex].point.box[v]);
        box[v] =
            (taut_interval){taut_below(at.middle - at.radius), taut_above(at.middle + at.radius)};
    }
}

taut_arc taut_vertex_arc(const taut_arrangement *tile, int vertex)
{
    taut_interval box[2];
    vertex_box(box, tile, vertex);
    return arc_in(box);
}

/* ---- A chain of arcs, of which the i-th has the parameters 2 i + t ---- */

static void widen(taut_interval box[2], const taut_arc *arc, double from, double to)
{
    taut_interval own[2];
    taut_arc_bounds(own, arc, from, to);
    for (int v = 0; v < 2; v++)
        box[v] = (taut_interval){fmin(box[v].low, own[v].low), fmax(box[v].high, own[v].high)};
}

/* The values of t that the i-th arc has in a range of parameters. */
static taut_interval share_of(taut_interval range, int i)
{
    return (taut_interval){fmax(range.low - 2 * i, -1), fmin(range.high - 2 * i, 1)};
}

static taut_arc arc_round(const taut_arcs *chain, taut_interval range)
{
    taut_interval box[] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    for (int i = 0; i < chain->count; i++) {
        taut_interval own = share_of(range, i);
        if (own.low <= own.high)
            widen(box, &chain->at[i], own.low, own.high);
    }
    return arc_in(box);
}

/* The first parameter that may be at a vertex, going in a direction of 1 or -1. */
static double entry_of(const taut_arcs *chain, const taut_interval box[2], int direction)
{
    int first = direction > 0 ? 0 : chain->count - 1;
    for (int i = first; i >= 0 && i < chain->count; i += direction) {
        double t = taut_arc_entry(&chain->at[i], box, -direction, direction, TAUT_ARC_TOLERANCE);
        if (!isnan(t))
            return 2 * i + t;
    }
    return 2 * first - direction;
}

/* Two pieces meet only to within what their common end is known, so the first is led on to the
 * start of the second. That one's error stays, or it would double from arc to arc. */
static void join(taut_arc *before, const taut_arc *after)
{
    taut_interval box[2];
    taut_arc_bounds(box, before, 1, 1);
    widen(box, after, -1, -1);
    add_error(before, width_of(box));
}

static void list_pieces(taut_arcs *chain, const taut_arrangement *tile, taut_run pieces)
{
    for (int i = 0; i < pieces.count; i++) {
        const taut_edge_piece *piece = &tile->pieces.at[pieces.first + i];
        taut_arc whole = {.error = piece->error, .count = TAUT_ORDER_IN_DOUBLES + 1};
        for (int v = 0; v < 2; v++)
            for (int k = 0; k < whole.count; k++)
                whole.at[v][k] = piece->at[v][k];
        TAUT_PUSH(chain, part_of(&whole, piece->range.low, piece->range.high));
    }
}

void taut_add_edge_arcs(taut_arcs *arcs, const taut_arrangement *tile, int edge)
{
    taut_arcs chain = {0};
    taut_interval ends[2], box[2];
    list_pieces(&chain, tile, tile->edges.at[edge].pieces);
    for (int i = 0; i < 2; i++) {
        vertex_box(box, tile, tile->edges.at[edge].ends[i]);
        ends[i] = (taut_interval){entry_of(&chain, box, 1), entry_of(&chain, box, -1)};
    }
    int first = arcs->count;
    for (int i = 0; i < chain.count; i++) {
        taut_interval own = share_of((taut_interval){ends[0].high, ends[1].low}, i);
        if (own.low < own.high)
            TAUT_PUSH(arcs, part_of(&chain.at[i], own.low, own.high));
    }
    for (int i = first + 1; i < arcs->count; i++)
        join(&arcs->at[i - 1], &arcs->at[i]);
    for (int i = 0; i < 2 && arcs->count > first; i++)
        add_error(i ? &TAUT_LAST(arcs) : &arcs->at[first], arc_round(&chain, ends[i]).error);
    if (arcs->count == first)
        TAUT_PUSH(arcs, arc_round(&chain, (taut_interval){fmin(ends[0].low, ends[1].low),
                                                          fmax(ends[0].high, ends[1].high)}));
    TAUT_RELEASE(&chain);
}
