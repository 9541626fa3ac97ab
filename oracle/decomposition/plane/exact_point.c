/* From the name of a point to the point, as a source of maps or as a pair of reals. */
#include "oracle/decomposition/plane/arrangement.h"

#include "exact/support/stop.h"

static int import(taut_expression *e, taut_event_curve *curve, int term)
{
    taut_expression_import(e, &curve->formula.e, &term, 1);
    return term;
}

void taut_add_point_equations(taut_equations *equations, taut_event_curve *const curves[2],
                              int across, int along)
{
    taut_expression *e = &equations->e;
    int branch = curves[0] == curves[1] ? taut_symmetric_branch(curves[0], across) : -1;
    equations->variables = branch < 0 ? curves[0]->variables : 2;
    e->shift = curves[0]->formula.e.shift;
    taut_equations_import(equations, &curves[0]->formula.e,
                          branch < 0 ? curves[0]->equations : &branch, equations->variables - 1);
    int last = import(e, curves[1], taut_curve_function(curves[1], across)),
        path = along > 0 ? import(e, curves[0], taut_curve_function(curves[0], 0)) : -1;
    for (int i = 0; i < along; i++)
        last = taut_term_derivative(e, &path, 2, last);
    TAUT_PUSH(&equations->terms, last);
}

taut_solution *taut_point_solution(taut_event_curve *const curves[2], const taut_point_name *name)
{
    taut_equations equations = {0};
    taut_add_point_equations(&equations, curves, name->across, name->along);
    taut_solution *solution =
        taut_solution_new(&equations.e, equations.terms.at, equations.variables, name->box);
    taut_equations_clear(&equations);
    return solution;
}

static taut_exact_point *new_point(void)
{
    taut_exact_point *point = TAUT_NEW(taut_exact_point, 1);
    for (int i = 0; i < 3; i++)
        taut_point_init(&point->points[i]);
    point->at = &point->points[0];
    return point;
}

/* The variables are coordinates in the triangle of the origin and the two units. */
static void place_at_solution(taut_exact_point *point, const taut_domain *domain,
                              taut_solution *solution)
{
    for (int i = 1; i < 3; i++)
        taut_point_from_units(&point->points[i], domain, (fmpq[]){{i == 1, 1}, {i == 2, 1}});
    taut_implicit_point_init(
        &point->implicit,
        &(taut_simplex_param){2, {point->points, point->points + 1, point->points + 2}, false},
        &solution->assignment, 0);
    point->at = point->implicit.at;
}

taut_exact_point *taut_exact_point_of(const taut_domain *domain, taut_solution *solution)
{
    taut_exact_point *point = new_point();
    place_at_solution(point, domain, solution);
    return point;
}

static taut_event_curve *make_curve(taut_certificate **own, taut_kernel *kernel,
                                    const taut_domain *domain, const taut_curve_name *name)
{
    if (!name->certificate)
        return taut_line_new(domain, name->axis, &name->slope, &name->intercept);
    const taut_condition *condition = &name->certificate->condition;
    taut_certificate *c = *own =
        taut_certificate_of_paths(kernel, domain, NULL, condition, &name->certificate->bends);
    if (taut_should_stop())
        return NULL;
    if (taut_condition_anchors((int[4]){0}, condition) > 2)
        return taut_general_curve_new(kernel, domain, c);
    if (taut_condition_paths(condition) > 2 &&
        (!taut_certificate_list_zeros(c, kernel, domain) || name->zero >= c->zeros.count))
        return NULL;
    return taut_hyperbola_new(kernel, domain, c, name->zero);
}

taut_exact_point *taut_exact_point_new(taut_kernel *kernel, const taut_domain *domain,
                                       const taut_arrangement *arrangement,
                                       const taut_point_name *name)
{
    taut_exact_point *point = new_point();
    taut_event_curve **curves = point->curves;
    if (name->vertex >= 0) {
        point->at = taut_vertex_point(domain, name->vertex);
        return point;
    }
    for (int i = 0; i < 2; i++)
        curves[i] = i > 0 && name->curves[1] == name->curves[0]
                        ? curves[0]
                        : make_curve(&point->certificates[i], kernel, domain,
                                     &arrangement->curves.at[name->curves[i]]);
    if (curves[0] && curves[1] && curves[0]->shape == TAUT_LINE && curves[1]->shape == TAUT_LINE) {
        taut_point_set_crossing(point->points, curves[0]->ends, curves[0]->ends + 1,
                                curves[1]->ends, curves[1]->ends + 1);
        return point;
    }
    if (curves[0] && curves[1] && (point->solution = taut_point_solution(curves, name))) {
        place_at_solution(point, domain, point->solution);
        return point;
    }
    taut_exact_point_free(point);
    return NULL;
}

void taut_exact_point_free(taut_exact_point *point)
{
    if (!point)
        return;
    taut_implicit_point_clear(&point->implicit);
    taut_solution_free(point->solution);
    for (int i = 0; i < 2; i++) {
        if (i == 0 || point->curves[1] != point->curves[0])
            taut_event_curve_free(point->curves[i]);
        if (point->certificates[i])
            taut_certificate_free(point->certificates[i]);
    }
    for (int i = 0; i < 3; i++)
        taut_point_clear(&point->points[i]);
    free(point);
}
