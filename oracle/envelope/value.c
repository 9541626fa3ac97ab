/* The closed form of an optimum. It can be a sum of square roots even if its ends are only known
 * as solutions of a system. The lengths of its paths' links suggest the square roots, and
 * algebra/integer_relation.h finds and proves the sum. If that fails, the value stays a formula
 * in the ends. Not in the paper. */
#include "oracle/envelope/pairs.h"

#include "algebra/integer_relation.h"

typedef struct {
    const taut_point *end, *bend;
} end_link;

typedef TAUT_ARRAY(end_link) end_links;

static const taut_point *point_of(const taut_pair *pair, int node_index)
{
    int vertex = pair->dag.nodes.at[node_index].vertex;
    return vertex >= 0 ? taut_vertex_point(pair->dag.domain, vertex)
                       : pair->ends[vertex == TAUT_TARGET].at;
}

/* Adds the lengths of the links between rational points, and lists those with one end that is not.
 */
static void add_links(taut_sqrt_sum *hints, end_links *links, const taut_pair *pair)
{
    const taut_path_dag *dag = &pair->dag;
    for (int node_index = 0; node_index < dag->nodes.count; node_index++) {
        taut_run predecessors = dag->nodes.at[node_index].predecessors;
        for (int i = 0; i < predecessors.count; i++) {
            const taut_point *a = point_of(pair, node_index),
                             *b = point_of(pair, dag->previous.at[predecessors.first + i]);
            if (!a->implicit && !b->implicit)
                taut_add_distance(hints, 1, a, b);
            else if (!a->implicit || !b->implicit)
                TAUT_PUSH(links, a->implicit ? (end_link){a, b} : (end_link){b, a});
        }
    }
}

/* Two links in one line add up to a rational point's distance, and an edge's length scales those
 * along it. Doubles are enough for a hint. */
static void add_lines(taut_sqrt_sum *hints, const end_links *links)
{
    for (int i = 0; i < links->count && !taut_should_stop(); i++) {
        end_link a = links->at[i];
        const taut_simplex_param *param = &a.end->implicit->param;
        if (param->dimension == 1)
            taut_add_distance(hints, 1, param->corners[0], param->corners[1]);
        for (int j = 0, sign; j < i; j++)
            if (links->at[j].end == a.end &&
                !taut_cross_in_doubles(&sign, a.bend, a.end, a.bend, links->at[j].bend))
                taut_add_distance(hints, 1, a.bend, links->at[j].bend);
    }
}

void taut_pairs_set_value(taut_pairs *pairs, taut_kernel *kernel)
{
    const taut_pair *pair = pairs->entries.at[0].pair;
    taut_sqrt_sum hints = {0};
    end_links links = {0};
    taut_expression e = {0};
    for (int i = 0; i < pairs->entries.count && pairs->entries.at[i].source == 0; i++)
        add_links(&hints, &links, pairs->entries.at[i].pair);
    add_lines(&hints, &links);
    taut_sqrt_sum_collect(&hints);
    int length = taut_term_path(&e, kernel, pair->ends[0].at, pair->ends[1].at, &pair->path);
    if (!taut_pairs_are_partial(pairs) &&
        (pair->ends[0].at->implicit || pair->ends[1].at->implicit) &&
        taut_term_as_sqrt_sum(&pairs->value.sum, kernel, &e, length, &hints, &pair->path.middle))
        taut_frame_leave_length(&pairs->value.sum, &pairs->space.domain->frame);
    else
        taut_pair_distance(&pairs->value, pair);
    taut_expression_clear(&e);
    taut_sqrt_sum_clear(&hints);
    TAUT_RELEASE(&links);
}
