/* What a hunt has found. */
#include "oracle/decomp/envelope/hunt.h"

void taut_catch_doubt(taut_catch *found, const taut_pair *pair)
{
    const taut_point *s = pair->ends[0].at, *t = pair->ends[1].at;
    TAUT_PUSH(&found->doubts, (taut_doubt){{s->x, s->y}, {t->x, t->y}, pair->length.high, 0});
}

double taut_catch_bound(const taut_catch *found)
{
    double high = found->unsearched;
    for (int i = 0; i < found->pairs.count; i++)
        high = fmax(high, found->pairs.at[i]->length.high);
    for (int i = 0; i < found->doubts.count; i++)
        high = fmax(high, found->doubts.at[i].bound);
    return high;
}

void taut_catch_absorb(taut_catch *found, taut_catch *other)
{
    for (int i = 0; i < other->pairs.count; i++)
        TAUT_PUSH(&found->pairs, other->pairs.at[i]);
    for (int i = 0; i < other->doubts.count; i++)
        TAUT_PUSH(&found->doubts, other->doubts.at[i]);
    for (int i = 0; i < other->curves.count; i++)
        TAUT_PUSH(&found->curves, other->curves.at[i]);
    found->unsearched = fmax(found->unsearched, other->unsearched);
    other->pairs.count = 0;
    taut_catch_clear(other);
}

void taut_catch_clear(taut_catch *found)
{
    taut_pair_list_clear(&found->pairs);
    TAUT_RELEASE(&found->doubts);
    TAUT_RELEASE(&found->curves);
    found->unsearched = 0;
}

/* Pairs that doubles show to be short go first, so that no time is spent on ties among them. */
taut_status taut_catch_keep_farthest(taut_catch *found, taut_context *context)
{
    taut_kernel *kernel = &context->kernel;
    taut_status status = TAUT_OK;
    double floor = 0;
    for (int i = 0; i < found->pairs.count; i++)
        floor = fmax(floor, found->pairs.at[i]->length.low);
    taut_pair_list best = {0};
    for (int i = 0; i < found->pairs.count; i++) {
        taut_pair *pair = found->pairs.at[i];
        if (best.count > 0 && pair->length.high >= floor &&
            (status = taut_poll(context)) != TAUT_OK) {
            found->unsearched = fmax(found->unsearched, pair->length.high);
            taut_pair_free(pair);
            continue;
        }
        uint64_t doubts = kernel->doubts;
        int order = pair->length.high < floor ? -1
                    : best.count == 0         ? 1
                                              : taut_pair_compare(kernel, pair, best.at[0]);
        if (kernel->doubts != doubts)
            taut_catch_doubt(found, pair);
        if (order > 0)
            taut_pair_list_clear(&best);
        if (order >= 0 && kernel->doubts == doubts)
            TAUT_PUSH(&best, pair);
        else
            taut_pair_free(pair);
    }
    TAUT_RELEASE(&found->pairs);
    found->pairs = best;
    int kept = 0;
    for (int i = 0; i < found->doubts.count; i++)
        if (found->doubts.at[i].bound >= floor)
            found->doubts.at[kept++] = found->doubts.at[i];
    found->doubts.count = kept;
    return status;
}
