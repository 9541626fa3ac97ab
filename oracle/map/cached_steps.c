/* Writes and reads the steps of a trace in a face's record (face_cache.h). Sectors and rays are
 * counted from the face's first, so that the record serves in another map. */
#include "oracle/map/trace.h"

void taut_record_step(const taut_tracer *t, int leaf)
{
    if (!t->traced)
        return;
    taut_ints *steps = &t->traced->record->steps;
    int sector = taut_face_sectors(t->face).first, ray = t->map->sectors.at[sector].ray;
    TAUT_PUSH(steps, leaf);
    TAUT_PUSH(steps, t->arrivals.count);
    for (int i = 0; i < t->arrivals.count; i++) {
        taut_arrival arrival = t->arrivals.at[i];
        TAUT_PUSH(steps, arrival.left - sector);
        TAUT_PUSH(steps, arrival.right - sector);
        TAUT_PUSH(steps, arrival.ray < 0 ? -1 : arrival.ray - ray);
    }
}

static int read_next(taut_tracer *t)
{
    return t->traced->record->steps.at[t->reused++];
}

int taut_reuse_step(taut_tracer *t)
{
    int sector = taut_face_sectors(t->face).first, ray = t->map->sectors.at[sector].ray,
        leaf = read_next(t);
    t->nearest = (taut_lifted_point){.generator = -1};
    t->arrivals.count = 0;
    for (int count = read_next(t); count > 0; count--) {
        int left = read_next(t), right = read_next(t), on = read_next(t);
        TAUT_PUSH(&t->arrivals,
                  (taut_arrival){sector + left, sector + right, on < 0 ? -1 : ray + on});
    }
    return leaf;
}
