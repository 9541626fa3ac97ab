/* Where an event is, as a source for a map and as numbers for the user. */
#include "oracle/decomposition/boundary/edge_decomposition.h"

taut_source_edge taut_source_edge_of(const taut_domain *domain, int number)
{
    int edge = domain->edges_in_order[number];
    taut_segment segment = domain->boundary.segments.at[edge];
    return (taut_source_edge){
        domain, edge, taut_vertex_point(domain, segment.reversed ? segment.to : segment.from),
        taut_vertex_point(domain, segment.reversed ? segment.from : segment.to)};
}

void taut_source_at_zero(taut_implicit_point *source, taut_kernel *kernel,
                         const taut_source_edge *source_edge, taut_zero *at)
{
    taut_simplex_param param = {1, {source_edge->from, source_edge->to}, false};
    bool rational = taut_zero_try_rational(at, kernel);
    taut_implicit_point_init(source, &param,
                             rational ? NULL : &taut_zero_solution(at, kernel)->assignment, 0);
    if (rational)
        taut_point_set_in_simplex(&source->point, &param, at->low);
}

/* An irrational source is released here, so only the combinatorics of its map may be read. */
taut_status taut_map_at_zero(taut_map **map, taut_context *context,
                             const taut_source_edge *source_edge, taut_zero *at)
{
    taut_implicit_point source;
    taut_source_at_zero(&source, &context->kernel, source_edge, at);
    taut_status status =
        taut_map_of(map, context, source_edge->domain, &source.point, TAUT_TARGETS_DOMAIN);
    taut_implicit_point_clear(&source);
    return status;
}

void taut_source_edge_xy(taut_xy *xy, const taut_source_edge *source_edge, const fmpq_t at)
{
    taut_point point;
    taut_point_init(&point);
    taut_point_set_in_simplex(
        &point, &(taut_simplex_param){1, {source_edge->from, source_edge->to}, false}, at);
    taut_frame_leave(xy, &source_edge->domain->frame, &point);
    taut_point_clear(&point);
}

static int parameter_term(taut_expression *e, const taut_term *variable, void *data)
{
    taut_zero *zero = data;
    (void)variable;
    if (zero->kind == TAUT_ZERO_RATIONAL)
        return taut_term_rational(e, zero->low);
    return taut_term_variable(e, &zero->solution->assignment, 0);
}

bool taut_event_position(taut_real *at, taut_real_point *point, taut_kernel *kernel,
                         const taut_source_edge *source_edge, taut_zero *zero)
{
    if (zero->kind == TAUT_ZERO_CLUSTER)
        return false;
    taut_implicit_point source;
    taut_expression e = {0};
    taut_source_at_zero(&source, kernel, source_edge, zero);
    taut_frame_leave_point(point, &source_edge->domain->frame, &source.point);
    int parameter = parameter_term(&e, NULL, zero);
    if (zero->kind == TAUT_ZERO_RATIONAL)
        taut_sqrt_sum_add_rational(&at->sum, zero->low);
    else
        taut_real_set_formula(at, &e, parameter, taut_term_integer(&e, 1), &(fmpq){1, 1},
                              &(fmpq){0, 1});
    taut_expression_clear(&e);
    taut_implicit_point_clear(&source);
    return true;
}

/* Where the three planes of a certificate are dependent, Cramer's rule gives no point. */
bool taut_cause_tie_point(taut_real_point *t, taut_kernel *kernel, const taut_domain *domain,
                          const taut_certificate *cause, taut_zero *zero)
{
    int paths = taut_condition_paths(&cause->condition), terms[3];
    if (paths == 2)
        taut_frame_leave_point(t, &domain->frame, &cause->point);
    if (paths <= 2 || zero->kind == TAUT_ZERO_CLUSTER)
        return paths == 2;
    taut_zero_try_rational(zero, kernel);
    taut_expression e = {.shift = cause->shift};
    for (int i = 0; i < 3; i++)
        terms[i] = cause->tie_point.terms.at[i];
    taut_expression_rewrite(&e, &cause->tie_point.e, terms, 3, parameter_term, zero);
    int sign = taut_term_sign(kernel, &e, terms[2]);
    for (int i = 0; sign < 0 && i < 3; i++)
        terms[i] = taut_term_negate(&e, terms[i]);
    if (sign != 0)
        taut_frame_leave_offset(t, &domain->frame, &cause->point, &e, terms[0], terms[1], terms[2]);
    taut_expression_clear(&e);
    return sign != 0;
}

taut_run taut_cause_bends(const int **bends, const taut_certificate *cause, int path)
{
    if (cause->condition.kind == TAUT_CAUSE_ALIGNMENT) {
        *bends = cause->condition.lines[0];
        return (taut_run){0, path == 0 ? 2 : 0};
    }
    *bends = cause->bends.at;
    taut_run run = {0, 0};
    for (int i = 0; i < cause->bends.count && path >= 0; i++) {
        if (cause->bends.at[i] >= 0)
            run.count += path == 0;
        else if (path-- > 0)
            run.first = i + 1;
    }
    return run;
}
