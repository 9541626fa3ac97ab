/* taut: certified shortest paths in polygons with holes.
 *
 * Naming    A function is named for the handle that it makes or reads. X_read takes a file, and
 *           X_parse its bytes and a name for messages, which may be NULL. X_find computes, and
 *           taut_write_X writes as the commands do. Outputs come first, and then the context.
 *
 * Failing   A function that can fail returns a taut_status and leaves the cause in its context. It
 *           never prints, exits or aborts on bad input. A handle that was not made is NULL. No
 *           pointer may be NULL unless this header says so.
 *
 * Owning    A handle or string that is not const belongs to the caller: release it with its
 *           _free function, or taut_string_free. All of those accept NULL. A const one lives as
 *           long as the handle that gave it. Domains must outlive the results found in them.
 *
 * Stopping  Long work reports to the context's progress callback, and ends at its time limit or
 *           when its interrupt callback says so. A result that can be partial is then still made,
 *           with TAUT_OK, and counts what is undecided, as a batch's tally does. Its taut_write_
 *           function writes it and gives TAUT_STOPPED. Other work gives TAUT_STOPPED itself.
 *           Writing goes on for about half a second after a stop, and is then cut short.
 *
 * Doubles   No answer depends on the caller's floating-point settings. Each function, and any
 *           callback within it, runs with IEEE 754's defaults, and then restores the caller's.
 *
 * Threads   One thread uses a context at a time. Any number may share a domain, an index or
 *           claims. Reading a result may refine or complete it, so it and the numbers taken from
 *           it are for one thread at a time.
 *
 * Indices   They start at 0. One out of range gives NULL for a pointer, TAUT_NONE for an index,
 *           and 0 for a count.
 *
 * Later releases add functions, options and constants. They change none, and no struct that a
 * caller makes or gets by value. */
#ifndef TAUT_H
#define TAUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef enum {
    TAUT_OK = 0,
    TAUT_BAD_INPUT = 1, /* malformed or invalid, or past a stated limit */
    TAUT_OUTSIDE = 2,   /* a query point is not in the domain */
    TAUT_IO_ERROR = 3,
    TAUT_STOPPED = 4 /* undecided: stopped, or past the limits of a proof */
} taut_status;

#define TAUT_NONE SIZE_MAX /* for an index of nothing */

typedef struct taut_context taut_context;
typedef struct taut_xy taut_xy;     /* a point with rational coordinates */
typedef struct taut_real taut_real; /* an exact real number */
typedef struct taut_domain taut_domain;
typedef struct taut_path taut_path;         /* all shortest paths between two points */
typedef struct taut_view taut_view;         /* what a point sees */
typedef struct taut_map taut_map;           /* a shortest path map */
typedef struct taut_location taut_location; /* where a point lies in one */
typedef struct taut_farthest taut_farthest;
typedef struct taut_decomposition taut_decomposition;
typedef struct taut_index taut_index;   /* answers path queries without a search */
typedef struct taut_pairs taut_pairs;   /* of points, with their shortest paths */
typedef struct taut_system taut_system; /* paths that must tie, apart from any domain */
typedef struct taut_roots taut_roots;
typedef struct taut_claims taut_claims; /* queries, with or without another program's answers */
typedef struct taut_verdict taut_verdict;
typedef struct taut_parts taut_parts; /* what the shards of one job have written */

const char *taut_version(void);
void taut_string_free(char *string);

/* GMP and FLINT cannot recover from exhausted memory, so the process ends then: by abort, or in
 * handler, which must not return. This is the one setting that is global: it replaces the
 * allocators of both libraries, which GMP forbids while any of its objects live. So it is safe only
 * before the process has used taut, GMP, MPFR or FLINT, and before it starts threads. A library or
 * an interpreter's module, which cannot know that, must not call it. */
void taut_on_out_of_memory(void (*handler)(void));

/* Releases the arithmetic libraries' caches. Call it at the end of a thread that used taut. */
void taut_thread_cleanup(void);

/* ---- Contexts ---- */

taut_context *taut_context_new(void);
void taut_context_free(taut_context *context);

/* Sets an option by the name of its flag, without dashes: "pinch" to "blocked". Every flag is one,
 * but for those that name a file, an end, a case, the targets or the output's format, and for
 * "stats" and "quiet". A switch such as "overlap" takes "yes" or "no". "none" takes back an option
 * that has no number for a default. "time-limit" counts from this call, and "threads" is 1 until it
 * is set. */
taut_status taut_context_set(taut_context *context, const char *option, const char *value);

/* The place and cause of the last failure. */
const char *taut_context_message(const taut_context *context);

/* Called, on the caller's thread, with remarks on the input and with each bad row of a batch. */
void taut_context_on_note(taut_context *context, void (*note)(void *data, const char *text),
                          void *data);

/* Called when a domain or rows have been read, or parts merged, once for each kind of thing in them
 * that is dropped or not judged. The text has the count and the first place. Without this callback
 * it is a note. With the option "strict" the call then fails with TAUT_BAD_INPUT. */
void taut_context_on_warning(taut_context *context, void (*warning)(void *data, const char *text),
                             void *data);

/* Polled during long work, from any of its threads; true stops the work. */
void taut_context_on_interrupt(taut_context *context, bool (*interrupted)(void *data), void *data);

/* So many of something are done; total is 0 if it is not known. A search for an optimum also has
 * proved bounds on its value, which are otherwise both 0. */
typedef struct {
    const char *what;
    size_t done, total;
    double low, high;
} taut_progress;

/* Called during long work, on the caller's thread, a few times a second. */
void taut_context_on_progress(taut_context *context,
                              void (*progress)(void *data, const taut_progress *progress),
                              void *data);

typedef enum {
    TAUT_STAGE_DOUBLES = 0,
    TAUT_STAGE_WORDS = 1,
    TAUT_STAGE_BALLS = 2,
    TAUT_STAGE_EXACT = 3
} taut_stage;

/* How many signs a stage has decided in this context. */
uint64_t taut_context_decisions(const taut_context *context, taut_stage stage);

/* How many path queries in it needed a search, since no index answered them. */
uint64_t taut_context_searches(const taut_context *context);

/* ---- Points and numbers ---- */

/* Reads "X,Y". Both constructors round as the option "numbers" says. */
taut_status taut_xy_parse(taut_xy **xy, taut_context *context, const char *text);
taut_status taut_xy_from_doubles(taut_xy **xy, taut_context *context, double x, double y);
void taut_xy_free(taut_xy *xy);
/* The nearest doubles. */
void taut_xy_to_doubles(double *x, double *y, const taut_xy *xy);
/* "X,Y", exactly. */
char *taut_xy_text(const taut_xy *xy);
/* The exact sign of the turn a -> b -> c: positive to the left. */
int taut_xy_turn(const taut_xy *a, const taut_xy *b, const taut_xy *c);

void taut_real_free(taut_real *real);
/* The nearest double; infinite for NULL, which is the length of no path. NaN for a solution of a
 * large system that seems to lie halfway between two doubles, if that has no proof. */
double taut_real_to_double(const taut_real *real);
/* Rounded down, or up, to so many significant digits. NULL unless 1 <= digits <= 100000. */
char *taut_real_lower(const taut_real *real, int digits);
char *taut_real_upper(const taut_real *real, int digits);
/* A form such as "2*sqrt(5)", or NULL where there is no short one. */
char *taut_real_closed_form(const taut_real *real);

#define TAUT_NO_PROOF 2

/* The exact sign of a - b. Solutions of large systems can give TAUT_NO_PROOF: they agree to
 * thousands of digits, but their equality is past the limits. */
int taut_real_compare(taut_context *context, const taut_real *a, const taut_real *b);

/* ---- Domains ---- */

/* Both recognise the format by content, and validate. The file "-" is standard input; name is for
 * messages. They read the options "input-format", "numbers", "pinch", "overlap", "obstacles" and
 * "strict". */
taut_status taut_domain_read(taut_domain **domain, taut_context *context, const char *file);
taut_status taut_domain_parse(taut_domain **domain, taut_context *context, const char *bytes,
                              size_t size, const char *name);
void taut_domain_free(taut_domain *domain);
/* The warnings that reading it gave; NULL after the last. */
const char *taut_domain_warning(const taut_domain *domain, size_t index);

typedef enum {
    TAUT_COUNT_VERTICES = 0, /* distinct points */
    TAUT_COUNT_EDGES = 1,
    TAUT_COUNT_HOLES = 2,      /* holes that touch are one where pinches are blocked */
    TAUT_COUNT_COMPONENTS = 3, /* parts that touch are one where pinches are open */
    TAUT_COUNT_PINCHES = 4,
    TAUT_COUNT_RINGS = 5
} taut_count;

size_t taut_domain_count(const taut_domain *domain, taut_count what);

/* The boundary as simple, open rings with the domain on their left. Each outer ring comes before
 * its holes; the unbounded part of a domain has holes only, and comes first. */
size_t taut_domain_ring_size(const taut_domain *domain, size_t ring);
bool taut_domain_ring_is_hole(const taut_domain *domain, size_t ring);
taut_xy *taut_domain_ring_vertex(const taut_domain *domain, size_t ring, size_t index);

typedef enum {
    TAUT_PLACE_OUTSIDE = 0,
    TAUT_PLACE_INTERIOR = 1,
    TAUT_PLACE_EDGE = 2,
    TAUT_PLACE_VERTEX = 3,
    TAUT_PLACE_PINCH = 4
} taut_place;

taut_place taut_domain_locate(taut_context *context, const taut_domain *domain, const taut_xy *xy);

/* Spends time now to make many path queries faster. It changes no answer, and batches call it
 * themselves where it pays. */
taut_status taut_domain_prepare(taut_context *context, const taut_domain *domain);

/* ---- Shortest paths ---- */

taut_status taut_path_find(taut_path **path, taut_context *context, const taut_domain *domain,
                           const taut_xy *s, const taut_xy *t);
void taut_path_free(taut_path *path);

/* NULL if no path joins the two points. */
const taut_real *taut_path_length(const taut_path *path);
/* How many shortest paths there are: at most UINT64_MAX, or in full. */
uint64_t taut_path_ties(const taut_path *path);
char *taut_path_ties_text(const taut_path *path);
/* Chooses which of the tied paths the next two functions give; at first it is path 0. The order
 * depends on the domain and the ends alone. False if there is no such path. */
bool taut_path_select(taut_path *path, uint64_t tie);
/* The ends and the bends. The points live until the next selection. */
size_t taut_path_size(const taut_path *path);
const taut_xy *taut_path_point(const taut_path *path, size_t index);

/* ---- Visibility ---- */

taut_status taut_visible(bool *visible, taut_context *context, const taut_domain *domain,
                         const taut_xy *s, const taut_xy *t);

taut_status taut_view_find(taut_view **view, taut_context *context, const taut_domain *domain,
                           const taut_xy *s);
void taut_view_free(taut_view *view);

/* The corners of the visibility polygon, counter-clockwise, without its rays of zero width. In an
 * unbounded domain it is cut off by a box round the obstacles and the viewpoint. */
size_t taut_view_corner_count(const taut_view *view);
const taut_xy *taut_view_corner(const taut_view *view, size_t index);
/* Every visible vertex, by x and then y. */
size_t taut_view_vertex_count(const taut_view *view);
const taut_xy *taut_view_vertex(const taut_view *view, size_t index);

/* ---- Shortest path maps ---- */

typedef enum { TAUT_TARGETS_DOMAIN = 0, TAUT_TARGETS_BOUNDARY = 1 } taut_targets;

/* The map of the source's component, or of its boundary alone. The domain must be bounded. */
taut_status taut_map_find(taut_map **map, taut_context *context, const taut_domain *domain,
                          const taut_xy *s, taut_targets targets);
void taut_map_free(taut_map *map);

/* Two maps of one domain are equivalent if and only if these are equal. */
const char *taut_map_signature(const taut_map *map);

typedef enum {
    TAUT_MAP_VERTICES = 0, /* those of the domain come first, in the order of its file */
    TAUT_MAP_EDGES = 1,
    TAUT_MAP_CELLS = 2,
    TAUT_MAP_DEGENERACIES = 3
} taut_map_part;

size_t taut_map_count(const taut_map *map, taut_map_part part);

/* A root of a vertex, an edge or a cell; NULL after the last. */
taut_xy *taut_map_root(const taut_map *map, taut_map_part part, size_t index, size_t root);

/* A vertex's coordinates and its distance from the source, for the outputs that are not NULL. They
 * must not outlive the map. False, with nothing set, if there is no such vertex. */
bool taut_map_vertex_values(taut_real **x, taut_real **y, taut_real **distance, const taut_map *map,
                            size_t vertex);
/* How many shortest paths reach it, up to UINT64_MAX. */
uint64_t taut_map_vertex_ties(const taut_map *map, size_t vertex);

typedef enum {
    TAUT_MAP_BOUNDARY = 0,
    TAUT_MAP_BISECTOR = 1,
    TAUT_MAP_EXTENSION = 2
} taut_map_edge_kind;

typedef struct {
    taut_map_edge_kind kind;
    size_t from, to;    /* vertices */
    size_t left, right; /* cells, or TAUT_NONE */
} taut_map_edge;

taut_map_edge taut_map_edge_at(const taut_map *map, size_t edge);

/* A point of another component is TAUT_OUTSIDE. */
taut_status taut_map_locate(taut_location **location, taut_context *context, const taut_map *map,
                            const taut_xy *xy);
void taut_location_free(taut_location *location);
const taut_real *taut_location_distance(const taut_location *location);
/* NULL after the last. */
const taut_xy *taut_location_root(const taut_location *location, size_t index);
/* The open cell that holds the point; TAUT_NONE on an edge or a vertex of the map. */
size_t taut_location_cell(const taut_location *location);

/* ---- Farthest points ---- */

taut_status taut_farthest_find(taut_farthest **farthest, taut_context *context,
                               const taut_domain *domain, const taut_xy *s, taut_targets targets);
void taut_farthest_free(taut_farthest *farthest);
const taut_real *taut_farthest_value(const taut_farthest *farthest);
/* All farthest points are vertices of this map. */
const taut_map *taut_farthest_map(const taut_farthest *farthest);
size_t taut_farthest_count(const taut_farthest *farthest);
size_t taut_farthest_vertex(const taut_farthest *farthest, size_t index);

/* ---- Systems ---- */

/* In these names a root is a solution of a system, and no root of a map. */

typedef enum { TAUT_END_S = 0, TAUT_END_T = 1 } taut_system_end;
typedef enum { TAUT_AT_POINT = 0, TAUT_ON_SEGMENT = 1, TAUT_IN_BOX = 2 } taut_range;

/* The numbers of a pair of points s and t. */
typedef enum {
    TAUT_S_X = 0,
    TAUT_S_Y = 1,
    TAUT_T_X = 2,
    TAUT_T_Y = 3,
    TAUT_DISTANCE = 4
} taut_pair_value;

/* It copies the points that it is given. */
taut_system *taut_system_new(void);
void taut_system_free(taut_system *system);

/* Puts an end at a, on the closed segment ab, or in the closed box with those opposite corners. */
taut_status taut_system_place(taut_system *system, taut_context *context, taut_system_end end,
                              taut_range range, const taut_xy *a, const taut_xy *b);
/* A path from s through any number of bends to t. extra is a number that is added to its length, or
 * NULL. All paths must be equally long. */
taut_status taut_system_add_path(taut_system *system, taut_context *context,
                                 const taut_xy *const *bends, size_t count, const char *extra);
/* An end must be on the line through a and b; or through a and the other end, if b is NULL. */
taut_status taut_system_add_line(taut_system *system, taut_context *context, taut_system_end end,
                                 const taut_xy *a, const taut_xy *b);

/* It can be partial. The roots do not need the system. */
taut_status taut_system_solve(taut_roots **roots, taut_context *context, const taut_system *system);
void taut_roots_free(taut_roots *roots);

/* The solutions in the closed ranges: the isolated ones, by s and then t; and after them,
 * overlapping pieces that cover the sets of positive dimension. A dimension is that within the
 * ranges, so a curve that only touches them is an isolated solution. If nothing is undecided, there
 * are no others. */
size_t taut_roots_count(const taut_roots *roots);
size_t taut_roots_undecided(const taut_roots *roots);

typedef struct {
    int dimension;
    /* 0 for a piece; 4, the least possible, if two directions are singular. On the edge of a range,
     * or where a length has a kink, it is that of the equations there. */
    int multiplicity;
    double low[4], high[4]; /* by taut_pair_value; within the ranges, up to rounding */
} taut_root_facts;

taut_root_facts taut_roots_at(const taut_roots *roots, size_t index);
/* For a piece, of one of its points. It must not outlive the roots. */
taut_real *taut_roots_value(const taut_roots *roots, size_t index, taut_pair_value which);
/* The sign of another path's length less the distance, or TAUT_NO_PROOF. For a piece, it is 0 only
 * if the path ties all over it. Otherwise it is the sign at the piece's own point or, if the path
 * ties there, at another. */
taut_status taut_roots_excess(int *sign, taut_context *context, const taut_roots *roots,
                              size_t index, const taut_xy *const *bends, size_t count,
                              const char *extra);

/* ---- Decompositions ---- */

/* Where the source lies and then the target: on the boundary, or anywhere. TREE_B and TREE_P have
 * the vertices for targets. */
typedef enum {
    TAUT_CASE_TREE_B = 0,
    TAUT_CASE_BB = 1,
    TAUT_CASE_BP = 2,
    TAUT_CASE_PB = 3,
    TAUT_CASE_PP = 4,
    TAUT_CASE_TREE_P = 5
} taut_case;

typedef enum {
    TAUT_CAUSE_ALIGNMENT = 0,
    TAUT_CAUSE_VERTEX_TIE = 1,
    TAUT_CAUSE_EXTENSION_TIE = 2,
    TAUT_CAUSE_THREE_WAY = 3,
    TAUT_CAUSE_EXTENSION_THREE_WAY = 4,
    TAUT_CAUSE_FOUR_WAY = 5
} taut_cause_kind;

/* Of all components or that of the option "component". It works on "threads" threads. It can be
 * partial. A source on the boundary gives cells and events, and one anywhere gives cells, curves
 * and vertices. */
taut_status taut_decomposition_find(taut_decomposition **decomposition, taut_context *context,
                                    const taut_domain *domain, taut_case which);
void taut_decomposition_free(taut_decomposition *decomposition);

typedef enum {
    TAUT_DECOMPOSITION_CELLS = 0, /* on the boundary, in the order of the file's edges */
    TAUT_DECOMPOSITION_EVENTS = 1,
    TAUT_DECOMPOSITION_UNDECIDED = 2, /* edges, events and boxes that are not proved */
    TAUT_DECOMPOSITION_VERTICES = 3,
    TAUT_DECOMPOSITION_CURVES = 4
} taut_decomposition_part;

size_t taut_decomposition_count(const taut_decomposition *decomposition,
                                taut_decomposition_part part);
taut_xy *taut_decomposition_sample(const taut_decomposition *decomposition, size_t cell);
const char *taut_decomposition_signature(const taut_decomposition *decomposition, size_t cell);

typedef struct {
    size_t edge;
    size_t cell; /* before it; the next is after it */
    size_t causes;
    const char *signature; /* at the event, if the two cells have the same; or NULL */
    bool is_proved;
} taut_event;

taut_event taut_decomposition_event(const taut_decomposition *decomposition, size_t event);
/* Its share of the edge and its coordinates, for the outputs that are not NULL. They must not
 * outlive the decomposition. False, with nothing set, if it is not isolated. */
bool taut_decomposition_event_values(taut_real **at, taut_real **x, taut_real **y,
                                     const taut_decomposition *decomposition, size_t event);

typedef struct {
    taut_cause_kind kind;
    size_t paths;
} taut_cause;

/* Where there are curves, this and taut_decomposition_cause_bend take one of those for the event.
 */
taut_cause taut_decomposition_cause(const taut_decomposition *decomposition, size_t event,
                                    size_t cause);
/* The point t where its paths tie; false if there is none, or if their equations are dependent. */
bool taut_decomposition_cause_values(taut_real **x, taut_real **y,
                                     const taut_decomposition *decomposition, size_t event,
                                     size_t cause);
/* NULL after a path's last bend. An alignment gives its two vertices as path 0. */
taut_xy *taut_decomposition_cause_bend(const taut_decomposition *decomposition, size_t event,
                                       size_t cause, size_t path, size_t bend);

typedef struct {
    size_t from, to;    /* vertices; TAUT_NONE if it is closed, or ends at an undecided box */
    size_t left, right; /* cells; TAUT_NONE for the outside */
    size_t causes;      /* 0 on the boundary */
} taut_curve;

taut_curve taut_decomposition_curve(const taut_decomposition *decomposition, size_t curve);
/* On the curve, if its two sides have the same; or NULL. Those may then be one cell. */
const char *taut_decomposition_curve_signature(const taut_decomposition *decomposition,
                                               size_t curve);
/* Its coordinates, as for an event. */
bool taut_decomposition_vertex_values(taut_real **x, taut_real **y,
                                      const taut_decomposition *decomposition, size_t vertex);
/* A curve of a ring round a cell, which is on their left; TAUT_NONE after the last. */
size_t taut_decomposition_boundary(const taut_decomposition *decomposition, size_t cell,
                                   size_t ring, size_t index);
/* The cell, the curve or the vertex that holds a point. TAUT_STOPPED in an undecided box. */
taut_status taut_decomposition_locate(taut_decomposition_part *part, size_t *index,
                                      taut_context *context,
                                      const taut_decomposition *decomposition, const taut_xy *xy);

/* ---- Indexes ---- */

/* For BB, BP or PP, on "threads" threads. It can be partial, and then
 * leaves more to the search. */
taut_status taut_index_build(taut_index **index, taut_context *context, const taut_domain *domain,
                             taut_case which);
/* Both refuse a file that is cut, altered, newer, or for another domain or pinch rule. */
taut_status taut_index_read(taut_index **index, taut_context *context, const taut_domain *domain,
                            const char *file);
taut_status taut_index_parse(taut_index **index, taut_context *context, const taut_domain *domain,
                             const char *bytes, size_t size, const char *name);
void taut_index_free(taut_index *index);
taut_case taut_index_case(const taut_index *index);

/* From now on the index answers the context's path queries: in taut_path_find, taut_check and
 * batches. The answers are the same, but a query outside its case or its domain is TAUT_BAD_INPUT.
 * It must live until it is replaced, or by NULL removed. */
void taut_context_use_index(taut_context *context, const taut_index *index);

/* ---- The envelope, the diameter and the centre ---- */

/* All three work on "threads" threads and read the option "component", which the last two need if
 * there are several; those also read "method". They can be partial. */

/* The isolated pairs inside their edges, or the domain, with three to five paths. It also reads
 * "s-box" and "t-box". */
taut_status taut_envelope_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which);
/* The diametral pairs; for BB and PP, each in one order only. */
taut_status taut_diameter_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which);
/* Each centre s with each of its farthest points t. */
taut_status taut_center_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                             taut_case which);
void taut_pairs_free(taut_pairs *pairs);

/* If this is not 0, an envelope may lack vertices, and the other pairs are only the best so far. */
size_t taut_pairs_undecided(const taut_pairs *pairs);
/* The diameter or the radius; NULL for an envelope, or if anything is undecided. */
const taut_real *taut_pairs_optimum(const taut_pairs *pairs);
/* Proved bounds on that in any case; both 0 for an envelope. */
void taut_pairs_bounds(double *low, double *high, const taut_pairs *pairs);

typedef struct {
    size_t source; /* the number of its centre, or else its own */
    uint64_t ties; /* up to UINT64_MAX */
    bool is_limit; /* the distance is approached in a wedge of a blocked pinch, not attained */
} taut_pair_facts;

/* They are in order of s and then t. */
size_t taut_pairs_count(const taut_pairs *pairs);
taut_pair_facts taut_pairs_at(const taut_pairs *pairs, size_t index);
/* It must not outlive the pairs. */
taut_real *taut_pairs_value(const taut_pairs *pairs, size_t index, taut_pair_value which);
/* NULL after a path's last bend. */
taut_xy *taut_pairs_bend(const taut_pairs *pairs, size_t index, uint64_t path, size_t bend);

/* An envelope in PB or PP also has edges: curves of pairs with one path less. One pair of each
 * comes after the vertices, for taut_pairs_at, taut_pairs_value and taut_pairs_bend. */
size_t taut_pairs_edge_count(const taut_pairs *pairs);

/* ---- Claims ---- */

/* Both read JSON Lines or a table. A bad row does not fail them: it fails where it is used. */
taut_status taut_claims_read(taut_claims **claims, taut_context *context, const char *file);
taut_status taut_claims_parse(taut_claims **claims, taut_context *context, const char *bytes,
                              size_t size, const char *name);
/* The same for queries alone: the answers in the rows are not read, and give no warning. */
taut_status taut_queries_read(taut_claims **queries, taut_context *context, const char *file);
taut_status taut_queries_parse(taut_claims **queries, taut_context *context, const char *bytes,
                               size_t size, const char *name);
void taut_claims_free(taut_claims *claims);
/* The warnings that reading them gave; NULL after the last. */
const char *taut_claims_warning(const taut_claims *claims, size_t index);
size_t taut_claims_count(const taut_claims *claims);
/* A row's kind of query, such as "path", and its two ends; for "farthest", t is NULL, and for
 * "events", "diameter" and "center" both are. Each output may be NULL. */
taut_status taut_claims_query(const char **query, const taut_xy **s, const taut_xy **t,
                              taut_context *context, const taut_claims *claims, size_t index);

/* Of a "farthest" row; and of an "events", "diameter" or "center" row. For any other, they mean
 * nothing. */
taut_targets taut_claims_targets(const taut_claims *claims, size_t index);
taut_case taut_claims_case(const taut_claims *claims, size_t index);

typedef enum { TAUT_CERTIFIED = 1, TAUT_REFUTED = 2, TAUT_UNDECIDED = 3 } taut_outcome;

/* Judges one claim under the options "rel", "abs", "snap" and "component". If it is stopped, the
 * verdict is undecided. The claims must outlive the verdict. */
taut_status taut_check(taut_verdict **verdict, taut_context *context, const taut_domain *domain,
                       const taut_claims *claims, size_t index);
void taut_verdict_free(taut_verdict *verdict);
taut_outcome taut_verdict_outcome(const taut_verdict *verdict);
/* A name such as "leaves-domain", or NULL unless the claim is refuted. */
const char *taut_verdict_reason(const taut_verdict *verdict);
/* One sentence that gives the witness. */
char *taut_verdict_explanation(const taut_verdict *verdict);

/* ---- Writing ---- */

typedef enum {
    TAUT_FORMAT_TEXT = 0,
    TAUT_FORMAT_JSON = 1,
    TAUT_FORMAT_CSV = 2,
    TAUT_FORMAT_GEOJSON = 3,
    TAUT_FORMAT_SVG = 4,
    TAUT_FORMAT_JUNIT = 5,
    TAUT_FORMAT_WKT = 6
} taut_format;

/* Where results go. write returns false on failure, which ends the call with TAUT_IO_ERROR. A
 * format that a result does not have is TAUT_BAD_INPUT. */
typedef struct {
    taut_format format;
    bool (*write)(void *data, const char *bytes, size_t size);
    void *data;
} taut_sink;

/* With the option "general-position" it also tests the paper's assumptions; if it is stopped, it
 * writes what it has found and returns TAUT_STOPPED. */
taut_status taut_write_info(const taut_sink *sink, taut_context *context,
                            const taut_domain *domain);
taut_status taut_write_domain(const taut_sink *sink, taut_context *context,
                              const taut_domain *domain);
/* With the option "all" it lists the tied paths; past "max-paths" of them it writes that many and
 * returns TAUT_STOPPED. */
taut_status taut_write_path(const taut_sink *sink, taut_context *context, taut_path *path);
taut_status taut_write_visible(const taut_sink *sink, taut_context *context,
                               const taut_domain *domain, const taut_xy *s, const taut_xy *t);
taut_status taut_write_view(const taut_sink *sink, taut_context *context, const taut_view *view);
/* GeoJSON follows the option "flatten". */
taut_status taut_write_map(const taut_sink *sink, taut_context *context, const taut_map *map);
taut_status taut_write_farthest(const taut_sink *sink, taut_context *context,
                                const taut_farthest *farthest);
/* It reads the options "minpoly", "no-signatures", "all", "event", "locate" and "flatten". If
 * anything is undecided, it writes the rest and returns TAUT_STOPPED. */
taut_status taut_write_decomposition(const taut_sink *sink, taut_context *context,
                                     const taut_decomposition *decomposition);
/* It reads the options "all" and "max-paths". A partial result is written, and gives TAUT_STOPPED.
 */
taut_status taut_write_pairs(const taut_sink *sink, taut_context *context, const taut_pairs *pairs);
/* Whatever the sink's format. A partial index is written, and gives TAUT_STOPPED. */
taut_status taut_write_index(const taut_sink *sink, taut_context *context, const taut_index *index);
taut_status taut_write_verdict(const taut_sink *sink, taut_context *context,
                               const taut_verdict *verdict);

/* ---- Batches ---- */

typedef struct {
    size_t answered; /* or certified */
    size_t refuted;
    size_t undecided;
    size_t bad; /* each is reported as a note */
} taut_tally;

/* Both work on "threads" threads, and write the rows in order. */
taut_status taut_batch_paths(taut_tally *tally, const taut_sink *sink, taut_context *context,
                             const taut_domain *domain, const taut_claims *queries);
taut_status taut_batch_check(taut_tally *tally, const taut_sink *sink, taut_context *context,
                             const taut_domain *domain, const taut_claims *claims);

/* ---- Shards ---- */

/* With the option "shard" set to "K/N", taut_decomposition_find and taut_envelope_find do only
 * their share of the work, and count the rest as undecided. Their taut_write_ functions then write
 * a part, as the two batches do. The other options must stay as they are until it is written. */

taut_parts *taut_parts_new(void);
void taut_parts_free(taut_parts *parts);
/* Both add one part, unless it is cut, altered, doubled or from another job than those before. */
taut_status taut_parts_read(taut_parts *parts, taut_context *context, const char *file);
taut_status taut_parts_parse(taut_parts *parts, taut_context *context, const char *bytes,
                             size_t size, const char *name);
/* Fails if some are missing. */
taut_status taut_parts_check(taut_context *context, const taut_parts *parts);
/* The command that wrote them, such as "decompose"; and the format that it was given. */
const char *taut_parts_command(const taut_parts *parts);
taut_format taut_parts_format(const taut_parts *parts);

/* Writes what the job without shards would, and gives its status, and for a batch its tally and its
 * notes. tally may be NULL. A batch keeps the format of its parts. */
taut_status taut_merge(taut_tally *tally, const taut_sink *sink, taut_context *context,
                       const taut_parts *parts);

/* For a job of the caller's own, as taut-fuzz has: whether a numbered unit of work is this shard's;
 * its part, where job has a line for each setting that all must share; and a part's data, in the
 * order of the shards, or NULL after the last. */
bool taut_context_owns(const taut_context *context, size_t unit);
taut_status taut_write_part(const taut_sink *sink, taut_context *context, const char *command,
                            const char *job, const char *data, size_t size);
const char *taut_parts_data(size_t *size, const taut_parts *parts, size_t index);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
