/* The events and cells of one obstacle edge, in the decompositions for the tree (Wang, Section 2),
 * for targets on the boundary (Section 3) and for all targets (Section 4).
 *
 * The boundary sweep of edge_cover.h covers the edge with map intervals, and its header proves that
 * every event is an end of one. A certificate also has zeros at which nothing happens, and a case
 * ignores some changes, so this module decides which ends are events. An end is an event if
 *
 *   - the signatures on its two sides differ, as far as the case reads them; or
 *   - they agree, but the exact map at the end itself has another signature; or
 *   - it is not proved, and then it is reported as undecided.
 *
 * The map at the end is costly, since its source may be irrational. It is not needed if each map
 * edge whose certificate is zero there exists on both sides, and those zeros are simple. For
 * suppose that such an edge shrinks to a point at x_0. Its length is analytic in x and positive on
 * both sides, so it is O((x - x_0)^2), and so is the amount by which one of its ends misses the
 * third equation. Each certificate of certificate.h but D is a bounded multiple of that amount, so
 * its zero is not simple. For D and for an alignment the map is always built, unless the D is that
 * of a vertex whose third equation holds for all s, where there is no edge to vanish.
 *
 * Intervals with no event between them are joined into one cell. */
#ifndef TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_DECOMPOSITION_H
#define TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_DECOMPOSITION_H

#include "oracle/decomposition/certificates/causes.h"

typedef struct {
    taut_zero *at;
    taut_causes causes;
    char *signature; /* at the event, if the two sides have the same one; or NULL */
    bool is_proved;  /* otherwise it may be several events, or none */
    int edge, cell;  /* the number of its edge, and of the cell before it */
    /* In a compact edge, the causes have their paths only. So may the certificate whose zero this
     * is, which is then given; otherwise this is NULL. */
    const taut_certificate *owner;
    struct taut_restored_event *restored; /* or NULL */
} taut_boundary_event;

typedef struct {
    fmpq sample;
    size_t logged; /* the size of its edge's log at its signature */
    int edge;
} taut_boundary_cell;

/* Cell i comes before event i. An edge that was stopped or left out has no cells and no events. */
typedef struct {
    taut_source_edge source_edge;
    bool is_stopped, is_compact;
    TAUT_ARRAY(taut_boundary_event) events;
    TAUT_ARRAY(taut_boundary_cell) cells;
    taut_signature_log signatures;

    TAUT_ARRAY(taut_certificate *) certificates; /* which own the zeros */
    taut_zeros given;
} taut_edge_decomposition;

/* Fills a decomposition whose source_edge is set. On failure it is left empty. The links are those
 * of its component, or NULL for it to find them. */
taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which, const taut_possible_links *possible);
/* An empty log, with the sections that a case reads. */
taut_signature_log taut_log_for(const taut_domain *domain, taut_case which);
/* For the caller to free. */
char *taut_edge_cell_signature(const taut_edge_decomposition *edge, int cell);
void taut_edge_decomposition_clear(taut_edge_decomposition *edge);

/* ---- compact.c ---- */

/* Frees the certificates that no event needs. The second then frees the functions of the others,
 * which take several times the room of all the rest. */
void taut_edge_drop_unused_certificates(taut_edge_decomposition *edge);
void taut_edge_make_compact(taut_edge_decomposition *edge);
/* Gives an event of a compact edge, or a copy of one, a zero and causes of its own that are whole.
 * Without that, only the bounds of its zero may be read. Returns whether there was anything to do.
 */
bool taut_event_restore(taut_boundary_event *event, taut_kernel *kernel,
                        const taut_edge_decomposition *edge);
/* Undoes that. */
void taut_event_release(taut_boundary_event *event);

/* ---- event.c ---- */

taut_source_edge taut_source_edge_of(const taut_domain *domain, int number);

/* The source, and its map, at a zero that is no cluster; and the user's coordinates at a
 * parameter. */
void taut_source_at_zero(taut_implicit_point *source, taut_kernel *kernel,
                         const taut_source_edge *source_edge, taut_zero *at);
taut_status taut_map_at_zero(taut_map **map, taut_context *context,
                             const taut_source_edge *source_edge, taut_zero *at);
void taut_source_edge_xy(taut_xy *xy, const taut_source_edge *source_edge, const fmpq_t at);

/* The parameter and the point of an event; and the target at which the paths of a cause tie. The
 * reals must be zeroed. Both return false where there is no such value. */
bool taut_event_position(taut_real *at, taut_real_point *point, taut_kernel *kernel,
                         const taut_source_edge *source_edge, taut_zero *zero);
bool taut_cause_tie_point(taut_real_point *t, taut_kernel *kernel, const taut_domain *domain,
                          const taut_certificate *cause, taut_zero *zero);

/* The bends of one of a cause's paths; for an alignment, its two vertices. */
taut_run taut_cause_bends(const int **bends, const taut_certificate *cause, int path);

#endif
