/* What a branch and bound has found, and the exact choice of the farthest among its pairs. */
#include "oracle/pair_search/branch_and_bound.h"

void taut_search_result_add_undecided(taut_search_result *found, const taut_pair *pair)
{
    const taut_point *s = pair->ends[0].at, *t = pair->ends[1].at;
    TAUT_PUSH(&found->undecided_boxes,
              (taut_approximate_pair){{s->x, s->y}, {t->x, t->y}, pair->length.high, 0});
}

double taut_search_result_bound(const taut_search_result *found)
{
    double high = found->unsearched;
    for (int i = 0; i < found->pairs.count; i++)
        high = fmax(high, found->pairs.at[i]->length.high);
    for (int i = 0; i < found->undecided_boxes.count; i++)
        high = fmax(high, found->undecided_boxes.at[i].bound);
    return high;
}

void taut_search_result_absorb(taut_search_result *found, taut_search_result *other)
{
    for (int i = 0; i < other->pairs.count; i++)
        TAUT_PUSH(&found->pairs, other->pairs.at[i]);
    for (int i = 0; i < other->undecided_boxes.count; i++)
        TAUT_PUSH(&found->undecided_boxes, other->undecided_boxes.at[i]);
    for (int i = 0; i < other->curve_samples.count; i++)
        TAUT_PUSH(&found->curve_samples, other->curve_samples.at[i]);
    found->unsearched = fmax(found->unsearched, other->unsearched);
    other->pairs.count = 0;
    taut_search_result_clear(other);
}

void taut_search_result_clear(taut_search_result *found)
{
    taut_pair_list_clear(&found->pairs);
    TAUT_RELEASE(&found->undecided_boxes);
    TAUT_RELEASE(&found->curve_samples);
    found->unsearched = 0;
}

/* Pairs that doubles show to be short go first, so that no time is spent on ties among them. */
taut_status taut_search_result_keep_farthest(taut_search_result *found, taut_context *context)
{
    taut_kernel *kernel = &context->kernel;
    taut_status status = TAUT_OK;
    double lower_bound = 0;
    for (int i = 0; i < found->pairs.count; i++)
        lower_bound = fmax(lower_bound, found->pairs.at[i]->length.low);
    taut_pair_list best = {0};
    for (int i = 0; i < found->pairs.count; i++) {
        taut_pair *pair = found->pairs.at[i];
        if (best.count > 0 && pair->length.high >= lower_bound &&
            (status = taut_poll(context)) != TAUT_OK) {
            found->unsearched = fmax(found->unsearched, pair->length.high);
            taut_pair_free(pair);
            continue;
        }
        uint64_t unproved = kernel->unproved_signs;
        int order = pair->length.high < lower_bound ? -1
                    : best.count == 0               ? 1
                                                    : taut_pair_compare(kernel, pair, best.at[0]);
        if (kernel->unproved_signs != unproved)
            taut_search_result_add_undecided(found, pair);
        if (order > 0)
            taut_pair_list_clear(&best);
        if (order >= 0 && kernel->unproved_signs == unproved)
            TAUT_PUSH(&best, pair);
        else
            taut_pair_free(pair);
    }
    TAUT_RELEASE(&found->pairs);
    found->pairs = best;
    int kept = 0;
    for (int i = 0; i < found->undecided_boxes.count; i++)
        if (found->undecided_boxes.at[i].bound >= lower_bound)
            found->undecided_boxes.at[kept++] = found->undecided_boxes.at[i];
    found->undecided_boxes.count = kept;
    return status;
}
