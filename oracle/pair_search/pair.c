#include "oracle/pair_search/pair.h"

#include "oracle/paths/search.h"
#include "oracle/visibility/walk.h"

taut_pair *taut_pair_new(const taut_domain *domain, taut_solution *solution,
                         const taut_simplex_param *s, const taut_simplex_param *t)
{
    taut_pair *pair = TAUT_NEW(taut_pair, 1);
    pair->solution = solution;
    pair->only_wedges[0] = pair->only_wedges[1] = -1;
    taut_implicit_point_init(&pair->ends[0], s, solution ? &solution->assignment : NULL, 0);
    taut_implicit_point_init(&pair->ends[1], t, solution ? &solution->assignment : NULL,
                             s->dimension);
    taut_dag_init(&pair->dag, domain);
    return pair;
}

void taut_pair_free(taut_pair *pair)
{
    if (!pair)
        return;
    taut_implicit_point_clear(&pair->ends[0]);
    taut_implicit_point_clear(&pair->ends[1]);
    taut_dag_clear(&pair->dag);
    taut_sqrt_sum_clear(&pair->path.middle);
    taut_solution_free(pair->solution);
    free(pair);
}

void taut_pair_list_clear(taut_pair_list *list)
{
    for (int i = 0; i < list->count; i++)
        taut_pair_free(list->at[i]);
    TAUT_RELEASE(list);
}

static bool is_inside_edge(const taut_implicit *it, taut_kernel *kernel)
{
    taut_expression e = {0};
    int share = taut_term_variable(&e, it->assignment, it->first);
    int rest = taut_term_subtract(&e, taut_term_integer(&e, 1), share);
    bool past = taut_term_sign(kernel, &e, share) > 0 && taut_term_sign(kernel, &e, rest) > 0;
    taut_expression_clear(&e);
    return past;
}

bool taut_implicit_point_locate(taut_implicit_point *end, taut_site *site, taut_kernel *kernel,
                                const taut_domain *domain)
{
    const taut_implicit *it = &end->implicit;
    int dimension = it->param.dimension;
    if (dimension == 1 && !is_inside_edge(it, kernel))
        return false;
    fmpq parameters[2] = {{0, 1}, {0, 1}};
    bool rational = dimension > 0;
    for (int v = 0; rational && v < dimension; v++)
        rational = taut_solution_is_rational(&parameters[v], kernel,
                                             (taut_solution *)it->assignment, it->first + v);
    if (rational)
        taut_point_set_in_simplex(&end->point, &it->param, parameters);
    fmpq_clear(&parameters[0]);
    fmpq_clear(&parameters[1]);
    *site = taut_locate(kernel, domain, end->at);
    return dimension < 2 || taut_site_place(domain, site) == TAUT_PLACE_INTERIOR;
}

taut_interval taut_pair_bounds(const taut_pair *pair, const taut_path_function *path)
{
    taut_expression e = {0};
    int term = taut_term_path(&e, &(taut_kernel){.filters = true}, pair->ends[0].at,
                              pair->ends[1].at, path);
    taut_ball ball = e.terms.at[term].ball;
    taut_expression_clear(&e);
    return (taut_interval){fmax(0, taut_below(ball.middle - ball.radius)),
                           taut_above(ball.middle + ball.radius)};
}

/* Takes one shortest path: back from t, by the first predecessor of each node of the DAG. */
static void set_path(taut_pair *pair)
{
    const taut_path_dag *dag = &pair->dag;
    for (int node_index = dag->nodes.count - 1;
         (node_index = dag->previous.at[dag->nodes.at[node_index].predecessors.first]) > 0;) {
        const taut_point *here = taut_vertex_point(dag->domain, dag->nodes.at[node_index].vertex);
        if (pair->path.first)
            taut_add_distance(&pair->path.middle, 1, here, pair->path.first);
        pair->path.last = pair->path.last ? pair->path.last : here;
        pair->path.first = here;
    }
}

taut_status taut_pair_connect(taut_pair *pair, taut_context *context)
{
    TAUT_TRY(taut_search_paths(&pair->dag, context, pair->dag.domain, &pair->sites[0],
                               &pair->sites[1], pair->only_wedges));
    if (taut_dag_exists(&pair->dag)) {
        set_path(pair);
        pair->length = taut_pair_bounds(pair, &pair->path);
    }
    return TAUT_OK;
}

bool taut_pair_ties_with(const taut_pair *pair, taut_kernel *kernel, const taut_path_function *path)
{
    taut_expression e = {0};
    int differences[2];
    taut_path_differences(differences, &e, kernel, pair->ends[0].at, pair->ends[1].at,
                          (taut_path_function[]){pair->path, *path}, 2);
    bool ties = taut_term_sign(kernel, &e, differences[1]) == 0;
    taut_expression_clear(&e);
    return ties;
}

bool taut_pair_allows(const taut_pair *pair, taut_kernel *kernel, taut_anchors path)
{
    const taut_domain *domain = pair->dag.domain;
    for (int end = 0; end < 2; end++) {
        int anchor = end ? path.last : path.first;
        taut_site site = taut_vertex_site(domain, anchor);
        const int wedges[] = {domain->vertices[anchor].wide_wedge, pair->only_wedges[end]};
        if (!taut_sees(kernel, domain, &site, pair->ends[end].at, wedges))
            return false;
    }
    return true;
}

int taut_pair_compare(taut_kernel *kernel, const taut_pair *a, const taut_pair *b)
{
    int sign = 0;
    if (a == b || taut_intervals_decide(&sign, kernel, a->length, b->length))
        return sign;
    taut_expression e = {0};
    int first = taut_term_path(&e, kernel, a->ends[0].at, a->ends[1].at, &a->path);
    int second = taut_term_path(&e, kernel, b->ends[0].at, b->ends[1].at, &b->path);
    sign = taut_term_sign_slowly(kernel, &e, taut_term_subtract(&e, first, second));
    taut_expression_clear(&e);
    return sign;
}

/* Doubles may tell them apart in y, which spares an exact tie in x. */
bool taut_points_coincide(taut_kernel *kernel, const taut_point *a, const taut_point *b)
{
    return a == b || (taut_distance_bounds(a, b).low == 0 && taut_compare(kernel, a, b) == 0);
}

void taut_pair_distance(taut_real *distance, const taut_pair *pair)
{
    const taut_point *s = pair->ends[0].at, *t = pair->ends[1].at;
    const taut_frame *frame = &pair->dag.domain->frame;
    if (!s->implicit && !t->implicit) {
        taut_add_distance(&distance->sum, 1, s, pair->path.first ? pair->path.first : t);
        taut_sqrt_sum_add(&distance->sum, 1, &pair->path.middle);
        taut_add_distance(&distance->sum, 1, pair->path.last ? pair->path.last : t, t);
        taut_frame_leave_length(&distance->sum, frame);
        return;
    }
    taut_expression e = {0};
    int length = taut_term_path(&e, &(taut_kernel){.filters = true}, s, t, &pair->path);
    taut_frame_leave_quotient(distance, frame, &e, length, taut_term_integer(&e, 1));
    taut_expression_clear(&e);
}
