/* The shortest path tree SPT(s) of Wang, Section 2: the shortest paths from a source to every wedge
 * of its component. Tied paths are all kept, so it is a tree but for those.
 *
 * A generator is a wedge, or the source if that is no vertex. It is what a cell's root is at a
 * pinch, where the vertex alone does not say on which side paths leave. The wedges of an open pinch
 * share their distance and their arriving links; those of a blocked one do not.
 *
 * The method is Dijkstra's algorithm with exact comparisons (paths/labels.h). A path goes on from a
 * vertex only into its shadow (visibility/expansion.h), so only that is expanded. A shorter label
 * reopens its vertex, so the rounded keys affect the time only. It costs about one triangular
 * expansion for each reflex vertex, and a comparison for each vertex that is seen. */
#ifndef TAUT_ORACLE_MAP_TREE_H
#define TAUT_ORACLE_MAP_TREE_H

#include "filters/expression.h"
#include "oracle/paths/labels.h"

/* A path bundle: the shortest paths that leave a generator in one direction, and where they last
 * bent. */
typedef struct {
    int generator;
    bool bends;   /* some of them start or bend at the generator */
    int straight; /* for the others: the last link on this line on which one did; or -1 */
} taut_path_bundle;

/* The last link of a shortest path. It passes through no vertex. */
typedef struct {
    taut_path_bundle from;
    int to;
} taut_tree_link;

/* The generators with one distance. */
typedef struct {
    int label;
    int link;       /* the one from the least generator, which names its path; or -1 */
    int anchor;     /* of s: the first vertex on that path; or -1 */
    taut_run links; /* that arrive */
    fmpz path_count;
} taut_tree_node;

/* It points into itself, so it must not be moved. */
typedef struct {
    taut_lengths lengths; /* of the labels */
    const taut_domain *domain;
    taut_point source;
    taut_site site;
    taut_labels labels;
    const taut_point **point_of;      /* by generator */
    int *node_of;                     /* by generator; -1 if it is not reached */
    TAUT_ARRAY(taut_tree_node) nodes; /* in topological order, from the source */
    TAUT_ARRAY(taut_tree_link) links;
    arb_ptr distances; /* by node, or NULL */
} taut_tree;

typedef struct {
    int from, to;
} taut_generator_pair;

/* What the trees of one domain share. */
typedef struct {
    taut_visible_vertices *tangents; /* by vertex: what that sees; they start zeroed */
    /* The links that were tried for the last tree; those from the source come first, and
     * counter-clockwise. No other link could shorten a path. */
    bool wants_tried;
    TAUT_ARRAY(taut_generator_pair) tried;
} taut_tree_cache;

/* The tree must be cleared even if this fails. The cache may be NULL. */
taut_status taut_tree_init(taut_tree *tree, taut_context *context, const taut_domain *domain,
                           const taut_point *s, taut_tree_cache *cache);
void taut_tree_clear(taut_tree *tree);

/* The wedge that keeps the distance of a given one. */
int taut_representative_of(const taut_domain *domain, int wedge);
/* Appends the node of a label and its ties, whose last links are given by label. Their parents have
 * nodes already. */
void taut_tree_add_node(taut_tree *tree, taut_kernel *kernel, int label,
                        const taut_generator_pair *ends_of);

/* Keeps a ball of each distance, which pays if many of them are needed beyond doubles. */
void taut_tree_enclose_distances(taut_tree *tree);

static inline int taut_source_generator(const taut_tree *tree)
{
    return taut_edge_count(tree->domain);
}

static inline const taut_tree_node *taut_generator_node(const taut_tree *tree, int generator)
{
    return &tree->nodes.at[tree->node_of[generator]];
}

static inline const taut_label *taut_generator_label(const taut_tree *tree, int generator)
{
    return &tree->labels.all.at[taut_generator_node(tree, generator)->label];
}

/* The generator as a root: its vertex, or TAUT_SOURCE wherever the source is. */
static inline int taut_generator_root(const taut_tree *tree, int generator)
{
    return tree->node_of[generator] == 0 ? TAUT_SOURCE : taut_edge_from(tree->domain, generator);
}

/* Generators at one point give the same pointer. */
static inline const taut_point *taut_generator_point(const taut_tree *tree, int generator)
{
    return tree->point_of[generator];
}

/* The vertex at such a pointer, or TAUT_SOURCE. */
static inline int taut_tree_vertex_at(const taut_tree *tree, const taut_point *point)
{
    return point == &tree->source ? TAUT_SOURCE : (int)(point - taut_vertex_point(tree->domain, 0));
}

/* The distance of generator a less that of generator b, as a term; b may be -1 for none. */
int taut_tree_term(taut_expression *e, const taut_tree *tree, int a, int b);

/* Of the paths that leave a generator in the direction from one point to another. */
taut_path_bundle taut_tree_bundle(const taut_tree *tree, taut_kernel *kernel, int generator,
                                  const taut_point *from, const taut_point *to);

void taut_bundle_add_roots(taut_ints *roots, const taut_tree *tree, taut_path_bundle bundle);

#endif
