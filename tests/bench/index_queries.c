/* Times path queries through taut.h, by search and by index, in one process.
 *
 * usage: index-queries DOMAIN CASE INDEX
 * For each of the two it prints the microseconds of processor time to find a path, those to also
 * get its length as a double, and the predicates in a query. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "exact/support/random.h"
#include "oracle/taut.h"

enum { QUERIES = 20000, ROUNDS = 7, EDGE_PARTS = 1 << 16 };

typedef struct {
    taut_context *context;
    taut_domain *domain;
    uint64_t random;
    taut_xy *ends[QUERIES][2];
} job;

static void require(const job *j, taut_status status)
{
    if (status != TAUT_OK) {
        fprintf(stderr, "%s\n", taut_context_message(j->context));
        exit(2);
    }
}

static void get_vertex(double at[2], const job *j, size_t ring, size_t index)
{
    taut_xy *xy =
        taut_domain_ring_vertex(j->domain, ring, index % taut_domain_ring_size(j->domain, ring));
    taut_xy_to_doubles(&at[0], &at[1], xy);
    taut_xy_free(xy);
}

/* On a random edge; or if it may be anywhere, between two of those. The vertices must be integers,
 * for doubles to hold the points of an edge. */
static taut_xy *random_point(job *j, bool on_boundary)
{
    double at[2] = {0, 0};
    for (int i = 0; i < 2 - on_boundary; i++) {
        size_t ring = taut_random(&j->random) % taut_domain_count(j->domain, TAUT_COUNT_RINGS);
        size_t index = taut_random(&j->random);
        double from[2], to[2], share = (double)(taut_random(&j->random) % EDGE_PARTS) / EDGE_PARTS;
        get_vertex(from, j, ring, index);
        get_vertex(to, j, ring, index + 1);
        for (int v = 0; v < 2; v++)
            at[v] += (from[v] + share * (to[v] - from[v])) / (2 - on_boundary);
    }
    taut_xy *xy = NULL;
    require(j, taut_xy_from_doubles(&xy, j->context, at[0], at[1]));
    if (taut_domain_locate(j->context, j->domain, xy) != TAUT_PLACE_OUTSIDE)
        return xy;
    taut_xy_free(xy);
    return random_point(j, on_boundary);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double microseconds_a_query(const job *j, bool with_length)
{
    double start = seconds_now();
    for (int i = 0; i < QUERIES; i++) {
        taut_path *path = NULL;
        require(j, taut_path_find(&path, j->context, j->domain, j->ends[i][0], j->ends[i][1]));
        if (with_length && taut_path_length(path))
            taut_real_to_double(taut_path_length(path));
        taut_path_free(path);
    }
    return 1e6 * (seconds_now() - start) / QUERIES;
}

static double predicates_a_query(const job *j)
{
    double count = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int stage = 0; stage <= TAUT_STAGE_EXACT; stage++)
            count += sign * (double)taut_context_decisions(j->context, (taut_stage)stage);
        if (sign < 0)
            microseconds_a_query(j, false);
    }
    return count / QUERIES;
}

int main(int argc, char **argv)
{
    static job j;
    if (argc != 4)
        return 2;
    taut_index *index = NULL;
    j.context = taut_context_new();
    require(&j, taut_domain_read(&j.domain, j.context, argv[1]));
    require(&j, taut_domain_prepare(j.context, j.domain));
    require(&j, taut_index_read(&index, j.context, j.domain, argv[3]));
    for (int i = 0; i < 2 * QUERIES; i++)
        j.ends[i / 2][i % 2] = random_point(&j, argv[2][i % 2] == 'b');
    double best[] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int turn = 0; turn < 4 * ROUNDS; turn++) {
        taut_context_use_index(j.context, turn % 4 >= 2 ? index : NULL);
        best[turn % 4] = fmin(best[turn % 4], microseconds_a_query(&j, turn % 2));
    }
    for (int i = 0; i < 4; i += 2) {
        taut_context_use_index(j.context, i ? index : NULL);
        printf("%.2f %.2f %.1f\n", best[i], best[i + 1], predicates_a_query(&j));
    }
    return 0;
}
