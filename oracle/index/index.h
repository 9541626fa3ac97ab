/* A structure for two-point queries: s is located in a decomposition, and t in that cell's map. */
#ifndef TAUT_ORACLE_INDEX_INDEX_H
#define TAUT_ORACLE_INDEX_INDEX_H

#include "filters/expression.h"
#include "oracle/base/bytes.h"
#include "oracle/index/records.h"
#include "oracle/index/shortlist.h"
#include "oracle/paths/path_dag.h"

/* Nothing in it changes once it is loaded. */
struct taut_index {
    const taut_domain *domain;
    int edges; /* of that, which may be freed first */
    taut_case which;
    bool is_partial;
    char *name;
    taut_text bytes; /* of its file */
    taut_ints words;
    int top;
    taut_hints hints;
    taut_shortlists *lists;      /* by edge; NULL if it has none */
    int *list_of;                /* by triangle: its place in their starts, or -1 */
    int shift;                   /* of the unit of its spots */
    taut_ball scale, offsets[2]; /* from the domain's frame to the fences' */
};

/* file.c: the bytes of all the records of a store, whose last is the top. */
void taut_index_encode(taut_text *bytes, const taut_store *store, const taut_shortlists *lists,
                       const taut_domain *domain, taut_case which, bool is_partial);
/* It takes the bytes over, even if it fails. */
taut_status taut_index_decode(taut_index **index, taut_context *context, const taut_domain *domain,
                              taut_text *bytes, const char *name);
/* load.c: fills in the rest from the records in its bytes. */
taut_status taut_index_load(taut_index *index, taut_context *context, taut_reader in);

/* shortlist_file.c. The numbers are by the records' places, and the places by their numbers. */
void taut_shortlists_write(taut_text *bytes, const taut_shortlists *lists,
                           const taut_domain *domain, const int *numbers);
bool taut_shortlists_read(taut_index *index, taut_reader *in, const taut_ints *places);

/* answer.c: as taut_search_paths. It fails for ends outside the index's case. If the index has no
 * map for either end, it leaves the route as it is and sets is_answered to false. */
taut_status taut_index_paths(taut_path_dag *dag, bool *is_answered, taut_context *context,
                             const taut_index *index, const taut_site *s, const taut_site *t);

/* ---- Within a query ---- */

/* source.c: the form of a source's map; 0 if it is on a curve, or too near an event to tell. */
int taut_index_form(const taut_index *index, taut_kernel *kernel, const taut_site *s);

typedef struct {
    taut_lengths lengths; /* of the stops */
    const taut_domain *domain;
    const int *words;
    taut_kernel *kernel;
    const taut_point *s, *t;
    taut_expression *e;
} taut_lookup;

static inline const void *taut_record_at(const taut_lookup *l, int record)
{
    return &l->words[record];
}

static inline const taut_point *taut_lookup_point(const taut_lookup *l, int point)
{
    return point < 0 ? l->s : taut_vertex_point(l->domain, point);
}

static inline const taut_point *taut_stop_point(const taut_lookup *l, int stop)
{
    return taut_lookup_point(l, ((const taut_stop_record *)taut_record_at(l, stop))->point);
}

/* Of the length of a stop's paths. */
static inline taut_interval taut_stop_bounds(const taut_lookup *l, int record)
{
    const taut_stop_record *stop = taut_record_at(l, record);
    return taut_interval_add(
        taut_distance_bounds(l->s, taut_lookup_point(l, stop->anchor)),
        (taut_interval){taut_unpack(stop->tail[0]), taut_unpack(stop->tail[1])});
}

/* And on from there to t. */
static inline taut_interval taut_bounds_through(const taut_lookup *l, int stop)
{
    return taut_interval_add(taut_stop_bounds(l, stop),
                             taut_distance_bounds(taut_stop_point(l, stop), l->t));
}

/* lengths.c: for taut_lookup's lengths; and the sign of the way to t through one stop, less that
 * through another. */
extern const taut_lengths taut_stop_lengths;
int taut_compare_stops(const taut_lookup *l, int a, int b);

/* shortlist.c: the last stop of all shortest paths to t, or 0 if no shortlist shows one. */
int taut_pick_from_shortlist(const taut_lookup *l, const taut_index *index, const taut_site *s,
                             const taut_site *t);

/* These give the last stops of all shortest paths to t, as a stop, as ways, or as rivals that tie.
 * They give 0 only for records that describe no map. */
int taut_locate_on_obstacle_edge(const taut_lookup *l, int part);           /* wall.c */
int taut_locate_inside(const taut_lookup *l, const taut_form_record *form); /* inside.c */
int taut_locate_in_face(const taut_lookup *l, int part,
                        const taut_ceiling_record *above); /* face.c */

/* "Left" is by x and then y, as if the plane were slightly sheared, so no segment is upright. For
 * two that do not cross, with a range in common, and each given from the left. */
static inline bool taut_is_below(taut_kernel *kernel, const taut_point *from, const taut_point *to,
                                 const taut_point *a, const taut_point *b)
{
    int order = from == a ? 0 : taut_compare(kernel, from, a);
    return order > 0 ? taut_orient(kernel, a, b, from) < 0
                     : taut_orient(kernel, from, to, order ? a : b) > 0;
}

#endif
