/* A result that is a list of pairs: the vertices of the lower envelope (Wang, Sections 3 to 6),
 * the diametral pairs (Section 8), or the centres with their farthest points (Section 9). */
#ifndef TAUT_ORACLE_ENVELOPE_PAIRS_H
#define TAUT_ORACLE_ENVELOPE_PAIRS_H

#include "oracle/envelope/edges.h"
#include "oracle/pair_search/branch_and_bound.h"

typedef enum { TAUT_OF_ENVELOPE, TAUT_OF_DIAMETER, TAUT_OF_CENTER } taut_pairs_kind;

/* A pair as it is listed, which may be from its t to its s. */
typedef struct {
    const taut_pair *pair;
    bool is_swapped;
    taut_real_point ends[2];
    double nearest[4];
    int source;      /* which of the distinct points s it has */
    bool is_limit;   /* approached in a wedge of a blocked pinch, and not attained */
    int first_slide; /* the first of the slides from here, or -1 */
} taut_entry;

/* All of the segment from an entry to a later one is optimal. A centre goes by its first entry. */
typedef struct {
    int from, to;
    bool is_swapped; /* s moves to the other's t, and t to its s */
} taut_slide;

struct taut_pairs {
    taut_pairs_kind kind;
    taut_case which;
    int component;
    taut_shard shard; /* whose share of an envelope it is */
    taut_search_space space;
    taut_search_result found;
    taut_pair_list sources;                   /* which own the points s that those refer to */
    struct taut_decomposition *decomposition; /* or its events do; or NULL */

    bool has_box[2]; /* of an envelope, for s and for t */
    taut_box boxes[2];
    taut_envelope_edges edges;

    bool is_stopped;
    taut_interval bounds; /* on an optimum, in the frame */
    TAUT_ARRAY(taut_entry) entries;
    TAUT_ARRAY(taut_slide) slides; /* in order of their entries */
    taut_real value;               /* of an optimum, if there are entries */
};

/* Makes an empty result with its search space, which may be stopped already. */
taut_status taut_pairs_new(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                           taut_pairs_kind kind, taut_case which);

/* envelope.c: from the context's options. */
void taut_envelope_take_boxes(taut_pairs *pairs, taut_context *context);

/* Lists what was found, each pair once and in order. */
void taut_pairs_finish(taut_pairs *pairs, taut_context *context);

static inline bool taut_pairs_are_partial(const taut_pairs *pairs)
{
    return pairs->is_stopped || pairs->found.undecided_boxes.count > 0;
}

/* Whether an entry is the first with its s. That holds for the end of the list too. */
static inline bool taut_pairs_starts_source(const taut_pairs *pairs, int index)
{
    return index == 0 || index == pairs->entries.count ||
           pairs->entries.at[index].source != pairs->entries.at[index - 1].source;
}

static inline void taut_entry_clear(taut_entry *entry)
{
    taut_real_point_clear(&entry->ends[0]);
    taut_real_point_clear(&entry->ends[1]);
}

static inline const taut_point *taut_entry_end(const taut_entry *entry, int end)
{
    return entry->pair->ends[end ^ entry->is_swapped].at;
}

static inline uint64_t taut_entry_ties(const taut_entry *entry)
{
    return taut_dag_ties(&entry->pair->dag);
}

/* By the nearest doubles to s and then t. */
static inline int taut_compare_nearest(const taut_entry *a, const taut_entry *b)
{
    for (int v = 0; v < 4; v++)
        if (a->nearest[v] != b->nearest[v])
            return a->nearest[v] < b->nearest[v] ? -1 : 1;
    return 0;
}

static inline bool taut_case_has_interior(taut_case which, int end)
{
    return which == TAUT_CASE_PP || which == (end ? TAUT_CASE_BP : TAUT_CASE_PB);
}

/* Whether s and t have one range, so that a search takes each two simplices in one order. */
static inline bool taut_pairs_are_symmetric(const taut_pairs *pairs)
{
    return (pairs->which == TAUT_CASE_BB || pairs->which == TAUT_CASE_PP) && !pairs->has_box[0] &&
           !pairs->has_box[1];
}

/* How many simplices an end may lie in. */
static inline int taut_case_simplices(const taut_search_space *space, taut_case which, int end)
{
    return taut_case_has_interior(which, end) ? space->simplices.count : space->boundary_simplices;
}

/* Borrowed. After the entries come the edges, whose ends are not set. */
taut_entry taut_pairs_entry(const taut_pairs *pairs, size_t index);

/* Appends the bends of one of an entry's paths. */
void taut_entry_bends(taut_xys *bends, const taut_entry *entry, uint64_t path);

/* Bounds in the user's units. */
void taut_pairs_get_bounds(fmpq_t low, fmpq_t high, const taut_pairs *pairs);
void taut_pairs_report(taut_context *context, const taut_pairs *pairs, const char *what,
                       size_t done, size_t total, taut_interval bounds);

/* value.c: from the first entry. */
void taut_pairs_set_value(taut_pairs *pairs, taut_kernel *kernel);

#endif
