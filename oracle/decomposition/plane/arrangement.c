#include "oracle/decomposition/plane/arrangement.h"

void taut_point_name_init(taut_point_name *name)
{
    *name = (taut_point_name){.vertex = -1, .curves = {-1, -1}};
    for (int v = 0; v < 4; v++)
        arb_init(&name->box[v]);
}

void taut_point_name_clear(taut_point_name *name)
{
    for (int v = 0; v < 4; v++)
        arb_clear(&name->box[v]);
}

void taut_arrangement_init(taut_arrangement *it, const fmpq *low, const fmpq *high)
{
    *it = (taut_arrangement){.low = {{0, 1}, {0, 1}}, .high = {{0, 1}, {0, 1}}};
    for (int v = 0; v < 2; v++) {
        fmpq_set(&it->low[v], low + v);
        fmpq_set(&it->high[v], high + v);
    }
}

void taut_arrangement_split(taut_arrangement *it, int axis, const fmpq_t at)
{
    it->state = TAUT_TILE_SPLIT;
    it->axis = axis;
    it->halves = TAUT_NEW(taut_arrangement, 2);
    for (int i = 0; i < 2; i++)
        taut_arrangement_init(&it->halves[i], it->low, it->high);
    fmpq_set(&it->halves[0].high[axis], at);
    fmpq_set(&it->halves[1].low[axis], at);
}

static void free_crossing(taut_edge_crossing *crossing)
{
    if (!crossing)
        return;
    taut_point_name_clear(&crossing->point);
    taut_point_clear(&crossing->ends[0]);
    taut_point_clear(&crossing->ends[1]);
    free(crossing);
}

void taut_arrangement_clear(taut_arrangement *it)
{
    for (int i = 0; it->halves && i < 2; i++)
        taut_arrangement_clear(&it->halves[i]);
    free(it->halves);
    for (int i = 0; i < it->certificates.count; i++)
        taut_certificate_free(it->certificates.at[i]);
    for (int i = 0; i < it->curves.count; i++)
        taut_curve_name_clear(&it->curves.at[i]);
    for (int i = 0; i < it->vertices.count; i++)
        taut_point_name_clear(&it->vertices.at[i].point);
    for (int i = 0; i < it->edges.count; i++)
        free_crossing(it->edges.at[i].crossing);
    for (int v = 0; v < 2; v++) {
        for (int i = 0; i < it->regions.count; i++)
            fmpq_clear(&it->regions.at[i].sample[v]);
        fmpq_clear(&it->low[v]);
        fmpq_clear(&it->high[v]);
        TAUT_RELEASE(&it->sides[v][0]);
        TAUT_RELEASE(&it->sides[v][1]);
    }
    TAUT_RELEASE(&it->certificates);
    TAUT_RELEASE(&it->curves);
    TAUT_RELEASE(&it->vertices);
    TAUT_RELEASE(&it->edges);
    TAUT_RELEASE(&it->regions);
    TAUT_RELEASE(&it->half_edges);
    TAUT_RELEASE(&it->causes);
    TAUT_RELEASE(&it->pieces);
    taut_signatures_clear(&it->signatures);
}
