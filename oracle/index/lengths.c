/* The lengths of the paths to stops, for the source of one query. */
#include "oracle/index/index.h"

/* A stop comes after those before it, so stepping back from the later one finds where they part. */
static void add_difference(taut_sqrt_sum *sum, const taut_lengths *lengths, int a, int b)
{
    const taut_lookup *l = (const taut_lookup *)lengths;
    while (a != b) {
        int *later = a > b ? &a : &b;
        const taut_stop_record *stop = taut_record_at(l, *later);
        int before =
            stop->ways ? ((const taut_ways_record *)taut_record_at(l, stop->ways))->stop : 0;
        if (before)
            taut_add_distance(sum, a > b ? 1 : -1, taut_stop_point(l, before),
                              taut_stop_point(l, *later));
        *later = before;
    }
}

const taut_lengths taut_stop_lengths = {add_difference, NULL};

int taut_compare_stops(const taut_lookup *l, int a, int b)
{
    int sign;
    if (taut_intervals_decide(&sign, l->kernel, taut_bounds_through(l, a),
                              taut_bounds_through(l, b)))
        return sign;
    taut_sqrt_sum difference = {0};
    add_difference(&difference, &l->lengths, a, b);
    taut_add_distance(&difference, 1, taut_stop_point(l, a), l->t);
    taut_add_distance(&difference, -1, taut_stop_point(l, b), l->t);
    sign = taut_sqrt_sum_sign(l->kernel, &difference);
    taut_sqrt_sum_clear(&difference);
    return sign;
}
