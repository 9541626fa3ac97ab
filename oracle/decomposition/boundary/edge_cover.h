/* The boundary sweep: it finds every point of an obstacle edge at which the map type, the
 * combinatorial type of SPM(s), may change (Wang, Sections 3 and 4).
 *
 * The source is s(x) = from + x (to - from), for 0 < x < 1. The edge is covered by map intervals,
 * which are open intervals of x on which the map type is constant. A gap is a range that is not
 * covered yet; at first it is the whole edge.
 *
 *   1. Draw a rational sample in the middle half of a gap, and build its exact map.
 *   2. List the conditions under which that map would change (certificates/condition.h). Each
 *      has a certificate, a function of x that is zero wherever the condition holds
 *      (certificates/certificate.h). If the sample is a zero of one, draw again.
 *   3. The nearest zeros on the left and on the right end the sample's map interval.
 *   4. Cover the two gaps that remain in the same way.
 *
 *     left              zero     sample         zero               right
 *      |------ gap ------(---------*-------------)------- gap -------|
 *                              map interval
 *
 * WHY NO EVENT IS MISSED. Move s away from the sample, and take the first point at which the map
 * type changes. It is an end of the sample's map interval or lies beyond it, by (a) to (d).
 *
 * (a) If the shortest path tree changes there, a listed condition holds. Distances are continuous
 * in s, so the path to an obstacle vertex either deforms, or is overtaken by another. A path that
 * deforms gains or loses a bend only next to s, since its other links are fixed. Then s is in line
 * with two vertices: the ends of two links from s that are neighbours in angle, or a path's first
 * two bends. These alignments are listed. If a path is overtaken, two paths tie at the vertex, so a
 * bisector has reached it and a map edge that ends there has shrunk to a point, as in (b). The ties
 * that hold at a vertex already, and those between the wedges of a blocked pinch, are listed too.
 *
 * (b) While the tree stays, the map changes only if a map edge shrinks to a point, or a vertex of
 * unusually high degree splits. The tree fixes the roots and the lines of the extensions, except
 * for those through s, on which nothing ties. Each cell is star-shaped from its root, so it cannot
 * fall into two or arise away from the root. Nor can a bisector touch another map edge between its
 * ends: it halves the angle between the last links of its two paths, and one of those would cross
 * that edge. So the vertices move continuously, each fixed by two equations (two paths tie, or it
 * lies on a fixed line), until two neighbours merge, or one that satisfies a third equation ceases
 * to. Either is three equations in one target t. A condition is listed for each map edge that can
 * shrink, and for each such third equation. Among them are the paper's boundary case (three paths
 * tie on an obstacle edge) and its interior case (four paths tie).
 *
 * That assumes cells with area, and two last links that differ in direction. But two paths that
 * arrive from one direction already tie at the later of their roots, an obstacle vertex, and that
 * tie is a listed condition. Unless the sample is drawn again, it therefore holds for all x, and
 * the two go on as one path (a path bundle, map/tree.h) along a fixed line. A root without area,
 * whose paths all run along one line, likewise belongs to a bundle and has no edge of its own.
 *
 * These map edges need no condition of their own:
 *
 *   the edge                                why not
 *   has one competing root at both ends     two bisectors of one root would touch as it vanishes
 *   ends on two extensions of one sector    those meet only if the sector closes: an alignment
 *   is a bisector between obstacle edges    it vanishes at their vertex, and so does a piece of
 *                                           one of them, whose condition is listed
 *   would vanish on two parallel lines      those have no common point
 *   has paths that all share their anchor   their differences do not depend on s
 *   runs from an obstacle vertex to a map   that vertex moves only with a line through s, or if a
 *   vertex with no competing root           tie at the obstacle vertex ends; both are in (a)
 *
 * Any other edge at an obstacle vertex vanishes only if all paths to its other end tie at that
 * vertex, so the zeros of any one of those ties include the place.
 *
 * (c) The certificate is what remains of those equations when t is eliminated. Squaring adds zeros
 * but loses none. One that is zero for all x is proved to be so; certificate.h says what replaces
 * it, and when nothing has to.
 *
 * (d) All zeros of each certificate in the gap are enclosed, and they are compared exactly
 * (algebra/zero.h). The conditions of a face of the tree are skipped only if an earlier sample
 * proved that none of them has a zero in the whole gap (map/face_cache.h). If an interval with an
 * unknown number of zeros (a cluster) cannot be resolved, or two zeros cannot be ordered, that end
 * is marked as not proved, and is reported as undecided.
 *
 * So the map type is constant on each map interval. Step 4 stops only when no gap is left, so the
 * intervals and their ends cover the edge, and every event is one of those ends. It does stop,
 * since a domain has finitely many certificates, each with finitely many zeros. Not every end is an
 * event: edge_decomposition.h drops the others.
 *
 * TWO SWEEPS. kinetic_sweep.c goes from left to right, and repairs one map from sample to sample
 * (map/kinetic_map.h). Each face of its tree keeps the range in which none of its certificates is
 * zero, and a tournament tree over those ranges is the queue of events. Its samples are near the
 * left end of their gap, and one whose interval does not reach that end is dropped. edge_cover.c
 * builds a tree and a signature for each sample. It serves those who need whole maps, and runs
 * without filters.
 *
 * HOW THE PAPER DIFFERS. Section 4.1.2 keeps each bisector's next event in a heap, and repairs the
 * map at each event in O(log n) time. It takes the changes of the tree from an overlay of the
 * vertices' maps, and its repairs need general position. Here a face is traced again at a sample
 * past the event, so an event at which many things happen at once needs no case analysis. The
 * changes of the tree are found by the same certificates, and so are the events in which a vertex
 * of the map passes the end of an extension, which the paper does not list. Section 3 obtains the
 * events for targets on the boundary from the vertices of a lower envelope; here the same sweep
 * serves, and `taut envelope` finds those vertices independently. */
#ifndef TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_COVER_H
#define TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_COVER_H

#include "exact/support/table.h"
#include "oracle/decomposition/boundary/edge_decomposition.h"

/* A certificate that is zero at one end of a map interval, with the name of its map edge. */
typedef struct {
    const taut_certificate *certificate;
    const taut_zero *zero;
    int name[TAUT_EDGE_NAME_WIDTH];
} taut_vanishing_certificate;

typedef struct {
    taut_zero *at;
    TAUT_ARRAY(taut_vanishing_certificate) vanishing;
    bool is_proved;
} taut_map_interval_end;

typedef struct {
    taut_zero *sample;
    char *signature; /* of a static map; it lists the cells in the case bp only */
    taut_map_interval_end ends[2];
    int label; /* the visitor's */
} taut_map_interval;

/* label may be NULL. It is called with the map of each interval, in no particular order. take then
 * gets the intervals from left to right, each with the one before it or NULL. */
typedef struct {
    int (*label)(void *data, const taut_map *map, const taut_face_cache *face_cache);
    taut_status (*take)(void *data, const taut_map_interval *last, const taut_map_interval *it);
    void *data;
} taut_interval_visitor;

/* The state of the sweep of one edge. The certificates belong to out. */
typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_kernel *kernel;
    taut_table known; /* from conditions to certificates */
    taut_active_conditions conditions;
    TAUT_ARRAY(taut_certificate *) certificates; /* of those conditions */
    taut_face_cache face_cache;
    taut_zeros samples;
    uint64_t random;
    const taut_interval_visitor *visitor;
    taut_map_interval last; /* that the visitor took; its sample is NULL at first */
} taut_edge_cover;

void taut_edge_cover_init(taut_edge_cover *s, taut_context *context, taut_edge_decomposition *edge,
                          taut_case which);
void taut_edge_cover_clear(taut_edge_cover *s);

/* Runs the sweep, and hands every map interval of the edge to the visitor. It fails with
 * TAUT_STOPPED if it is stopped, or if no sample of some gap can be told apart from the zeros. */
taut_status taut_cover_edge(taut_edge_cover *s, const taut_interval_visitor *visitor);
/* The same by a kinetic map. It has no label and no signature, but sets the entries before each
 * take. */
taut_status taut_sweep_edge(taut_edge_cover *s, const taut_possible_links *possible,
                            taut_entries *entries, const taut_interval_visitor *visitor);

/* ---- The steps that both take ---- */

void taut_edge_ends(taut_zero *ends[2], taut_edge_cover *s);
void taut_map_interval_clear(taut_map_interval *it);
void taut_restart_end(taut_map_interval_end *end, taut_zero *at);
/* The simplest rational in one of the equal parts of an interval. */
void taut_simplest_in_part(fmpq_t simplest, const fmpq_t low, const fmpq_t high, int part,
                           int parts);
/* In the middle half of a gap if the limit is NAN. Otherwise it is near the left end, below the
 * limit, and no simple fraction, at which an event is likely. NULL if it is stopped. */
taut_zero *taut_draw_sample(taut_edge_cover *s, taut_zero *left, taut_zero *right, double limit,
                            int attempt);
taut_certificate *taut_certificate_of(taut_edge_cover *s, const taut_map *map,
                                      const taut_active_condition *active);
/* Step 3, for the zeros that come of clusters or for the others. False if one cannot be told apart
 * from the sample. */
bool taut_narrow_to_certificate(taut_edge_cover *s, taut_map_interval *it, taut_certificate *c,
                                const int *name, bool clusters);
void taut_avoid_zeros(taut_interval *range, const taut_certificate *c, const taut_zero *sample);

/* tie_filter.c: for a tie of two paths of a kinetic map. It has no zero from the start of the range
 * up to the result, unless that is the start. */
double taut_tie_is_clear_until(taut_kinetic_map *k, const taut_source_edge *edge,
                               const taut_condition *c, taut_interval range);

#endif
