#include "oracle/api/system_parametric.h"

#include "oracle/paths/path_dag.h"

static taut_affine_vector fixed_at(taut_polytope_store *store, const taut_xy *xy)
{
    taut_affine_vector point = {taut_affine_zero(store), taut_affine_zero(store)};
    fmpq_set(point.x + TAUT_AFFINE_CONSTANT, &xy->x);
    fmpq_set(point.y + TAUT_AFFINE_CONSTANT, &xy->y);
    return point;
}

static taut_affine_vector link_between(taut_polytope_store *store, taut_affine_vector from,
                                       taut_affine_vector to)
{
    return (taut_affine_vector){taut_affine_subtract(store, to.x, from.x),
                                taut_affine_subtract(store, to.y, from.y)};
}

static bool is_zero(const fmpq *form)
{
    bool zero = true;
    for (int i = 0; i < TAUT_AFFINE_SIZE; i++)
        zero = zero && fmpq_is_zero(form + i);
    return zero;
}

static bool are_equal(taut_affine_vector a, taut_affine_vector b)
{
    bool equal = true;
    for (int i = 0; equal && i < TAUT_AFFINE_SIZE; i++)
        equal = fmpq_equal(a.x + i, b.x + i) && fmpq_equal(a.y + i, b.y + i);
    return equal;
}

/* Every link points to an end, and the straight one to one that moves, so that equal links have
 * equal forms. */
taut_link_sum taut_parametric_path(taut_polytope_store *store,
                                   const taut_parametric_system *parametric, const taut_xys *points,
                                   const taut_stated_path *path)
{
    taut_run bends = path->bends;
    taut_link_sum sum = {.count = bends.count > 0 ? 2 : 1, .signs = {1, 1}};
    taut_sqrt_sum_add_rational(&sum.constant, &path->extra);
    if (bends.count == 0) {
        int last = parametric->variables - 1;
        bool t_moves = last >= 0 && !(fmpq_is_zero(parametric->ends[1].x + last) &&
                                      fmpq_is_zero(parametric->ends[1].y + last));
        sum.links[0] = link_between(store, parametric->ends[!t_moves], parametric->ends[t_moves]);
        return sum;
    }
    const taut_xy *first = &points->at[bends.first];
    for (int end = 0; end < 2; end++)
        sum.links[end] = link_between(store, fixed_at(store, end ? first + bends.count - 1 : first),
                                      parametric->ends[end]);
    taut_points middle = {0};
    for (int i = 0; i < bends.count; i++)
        taut_point_set_rationals(taut_points_extend(&middle), &first[i].x, &first[i].y);
    taut_add_polyline(&sum.constant, 1, &middle);
    taut_points_clear(&middle);
    return sum;
}

taut_link_sum taut_link_sum_subtract(const taut_link_sum *a, const taut_link_sum *b)
{
    taut_link_sum difference = *a;
    difference.constant = (taut_sqrt_sum){0};
    taut_sqrt_sum_add(&difference.constant, 1, &a->constant);
    taut_sqrt_sum_add(&difference.constant, -1, &b->constant);
    taut_sqrt_sum_collect(&difference.constant);
    for (int i = 0; i < b->count; i++) {
        int same = 0;
        while (same < difference.count && !(difference.signs[same] == b->signs[i] &&
                                            are_equal(difference.links[same], b->links[i])))
            same++;
        bool cancels = same < difference.count;
        difference.count += cancels ? -1 : 1;
        difference.links[same] = cancels ? difference.links[difference.count] : b->links[i];
        difference.signs[same] = cancels ? difference.signs[difference.count] : -b->signs[i];
    }
    return difference;
}

int taut_parametric_compare(const taut_parametric_system *parametric, const taut_link_sum *path,
                            int count)
{
    int sign = TAUT_UNKNOWN_SIGN;
    for (int i = 0; sign == TAUT_UNKNOWN_SIGN && i < count; i++) {
        taut_link_sum difference = taut_link_sum_subtract(path, &parametric->paths.at[i]);
        if (difference.count == 0)
            sign = taut_sqrt_sum_collected_sign(&difference.constant);
        taut_sqrt_sum_clear(&difference.constant);
    }
    return sign;
}

/* |u| = |v| says that (u - v) . (u + v) = 0. For two links to one end, u - v is fixed, so that tie
 * is a straight bisector, and is stated as the line that it is. */
static void add_tie(taut_parametric_system *parametric, taut_link_sum tie)
{
    taut_polytope_store *store = &parametric->store;
    if (tie.count == 2 && tie.signs[0] != tie.signs[1] && tie.constant.count == 0) {
        taut_affine_vector u = tie.links[0], v = tie.links[1], step = link_between(store, v, u);
        bool is_fixed = true;
        for (int i = 0; i < TAUT_AFFINE_CONSTANT; i++)
            is_fixed = is_fixed && fmpq_is_zero(step.x + i) && fmpq_is_zero(step.y + i);
        if (is_fixed) {
            taut_affine_vector normal = {taut_affine_negate(store, step.y), step.x};
            taut_affine_vector back = {taut_affine_negate(store, v.x),
                                       taut_affine_negate(store, v.y)};
            TAUT_PUSH(&parametric->lines, (taut_alignment){normal, link_between(store, back, u)});
            taut_sqrt_sum_clear(&tie.constant);
            return;
        }
    }
    TAUT_PUSH(&parametric->ties, tie);
}

void taut_parametric_init(taut_parametric_system *parametric, const taut_system *system)
{
    *parametric = (taut_parametric_system){0};
    taut_polytope_store *store = &parametric->store;
    for (int end = 0; end < 2; end++) {
        const taut_xy *corners = &system->points.at[system->ends[end].corners.first];
        parametric->ends[end] = fixed_at(store, corners);
        for (int i = 1; i < system->ends[end].corners.count; i++, parametric->variables++) {
            fmpq_sub(parametric->ends[end].x + parametric->variables, &corners[i].x, &corners->x);
            fmpq_sub(parametric->ends[end].y + parametric->variables, &corners[i].y, &corners->y);
        }
    }
    for (int i = 0; i < system->paths.count; i++)
        TAUT_PUSH(&parametric->paths,
                  taut_parametric_path(store, parametric, &system->points, &system->paths.at[i]));
    for (int i = 1; i < system->paths.count; i++)
        if (taut_parametric_compare(parametric, &parametric->paths.at[i], i) != 0)
            add_tie(parametric,
                    taut_link_sum_subtract(&parametric->paths.at[i], &parametric->paths.at[0]));
    for (int i = 0; i < system->lines.count; i++) {
        taut_stated_line line = system->lines.at[i];
        const taut_xy *given = &system->points.at[line.points.first];
        taut_affine_vector a = fixed_at(store, given);
        taut_affine_vector b =
            line.points.count > 1 ? fixed_at(store, given + 1) : parametric->ends[!line.end];
        TAUT_PUSH(&parametric->lines,
                  (taut_alignment){link_between(store, a, b),
                                   link_between(store, a, parametric->ends[line.end])});
    }
}

void taut_parametric_clear(taut_parametric_system *parametric)
{
    for (int i = 0; i < parametric->paths.count; i++)
        taut_sqrt_sum_clear(&parametric->paths.at[i].constant);
    for (int i = 0; i < parametric->ties.count; i++)
        taut_sqrt_sum_clear(&parametric->ties.at[i].constant);
    TAUT_RELEASE(&parametric->paths);
    TAUT_RELEASE(&parametric->ties);
    TAUT_RELEASE(&parametric->lines);
    taut_polytope_store_clear(&parametric->store);
}

/* The form l, with the link as l times a fixed vector on the polytope; or NULL. */
static taut_affine_form factor_link(fmpq vector[2], const taut_polytope *polytope,
                                    taut_affine_vector link)
{
    taut_polytope_store store = {0};
    const fmpq *x = taut_polytope_restrict(&store, polytope, link.x);
    const fmpq *y = taut_polytope_restrict(&store, polytope, link.y);
    const fmpq *own = is_zero(x) ? y : x;
    taut_affine_form factor = own == x ? link.x : link.y;
    int leading = 0;
    while (leading < TAUT_AFFINE_CONSTANT && fmpq_is_zero(own + leading))
        leading++;
    if (!fmpq_is_zero(own + leading)) {
        fmpq_div(&vector[0], x + leading, own + leading);
        fmpq_div(&vector[1], y + leading, own + leading);
    }
    if (!is_zero(taut_affine_minor(&store, &vector[0], y, &vector[1], x)))
        factor = NULL;
    taut_polytope_store_clear(&store);
    return factor;
}

static void clear_vector(fmpq vector[2])
{
    fmpq_clear(&vector[0]);
    fmpq_clear(&vector[1]);
}

taut_affine_form taut_link_factor(const taut_polytope *polytope, taut_affine_vector link)
{
    fmpq vector[2] = {{0, 1}, {0, 1}};
    taut_affine_form factor = factor_link(vector, polytope, link);
    clear_vector(vector);
    return factor;
}

/* u x v has the coefficient u.x_i v.y_j - u.y_i v.x_j for the variables i and j in that order. */
static taut_affine_form linear_cross(taut_polytope_store *store, const taut_polytope *polytope,
                                     taut_alignment line)
{
    const fmpq *ux = taut_polytope_restrict(store, polytope, line.u.x);
    const fmpq *uy = taut_polytope_restrict(store, polytope, line.u.y);
    const fmpq *vx = taut_polytope_restrict(store, polytope, line.v.x);
    const fmpq *vy = taut_polytope_restrict(store, polytope, line.v.y);
    taut_affine_form rows[TAUT_AFFINE_SIZE], cross = taut_affine_zero(store),
                                             sum = taut_affine_zero(store);
    for (int i = 0; i < TAUT_AFFINE_SIZE; i++)
        rows[i] = taut_affine_minor(store, ux + i, vy, uy + i, vx);
    for (int i = 0; i < polytope->dimension; i++) {
        for (int j = 0; j <= i; j++) {
            fmpq_add(sum, rows[i] + j, rows[j] + i);
            if (!fmpq_is_zero(sum))
                return NULL;
        }
        fmpq_add(cross + polytope->variables[i], rows[i] + TAUT_AFFINE_CONSTANT,
                 rows[TAUT_AFFINE_CONSTANT] + i);
    }
    fmpq_set(cross + TAUT_AFFINE_CONSTANT, rows[TAUT_AFFINE_CONSTANT] + TAUT_AFFINE_CONSTANT);
    return cross;
}

int taut_alignment_factors(taut_affine_form factors[2], taut_polytope_store *store,
                           const taut_polytope *polytope, taut_alignment line)
{
    factors[0] = linear_cross(store, polytope, line);
    if (factors[0])
        return 1;
    fmpq vector[2] = {{0, 1}, {0, 1}};
    for (int i = 0; !factors[0] && i < 2; i++) {
        taut_affine_vector other = i ? line.u : line.v;
        factors[0] = factor_link(vector, polytope, i ? line.v : line.u);
        factors[1] = taut_affine_minor(store, &vector[0], other.y, &vector[1], other.x);
    }
    clear_vector(vector);
    return factors[0] ? 2 : 0;
}

void taut_term_writer_clear(taut_term_writer *writer)
{
    TAUT_RELEASE(&writer->links);
    TAUT_RELEASE(&writer->lengths);
}

static int form_term(const taut_term_writer *writer, const fmpq *form)
{
    return taut_polytope_term(writer->e, writer->polytope, form, writer->assignment);
}

/* sign |vector| */
static int size_term(taut_expression *e, const fmpq vector[2], int sign)
{
    taut_point ends[2];
    taut_sqrt_sum size = {0};
    taut_point_init(&ends[0]);
    taut_point_init(&ends[1]);
    taut_point_set_rationals(&ends[1], &vector[0], &vector[1]);
    taut_add_polyline(&size, sign, &(taut_points){ends, 2, 0});
    int term = taut_term_kept(e, &size);
    taut_sqrt_sum_clear(&size);
    taut_point_clear(&ends[0]);
    taut_point_clear(&ends[1]);
    return term;
}

static int length_term(taut_term_writer *writer, taut_affine_vector link)
{
    for (int i = 0; i < writer->links.count; i++)
        if (are_equal(writer->links.at[i], link))
            return writer->lengths.at[i];
    taut_expression *e = writer->e;
    fmpq vector[2] = {{0, 1}, {0, 1}};
    const fmpq *factor = factor_link(vector, writer->polytope, link);
    int sign = factor && taut_polytope_has_sign(writer->polytope, factor, -1) ? -1 : 1, length;
    if (factor && !taut_polytope_has_sign(writer->polytope, factor, -sign)) {
        int size = size_term(e, vector, sign);
        length = taut_term_multiply(e, size, form_term(writer, factor));
    } else {
        int x = form_term(writer, link.x), y = form_term(writer, link.y);
        length = taut_term_sqrt(e, taut_term_dot(e, x, x, y, y));
    }
    clear_vector(vector);
    TAUT_PUSH(&writer->links, link);
    TAUT_PUSH(&writer->lengths, length);
    return length;
}

int taut_link_sum_term(taut_term_writer *writer, const taut_link_sum *sum)
{
    int term = taut_term_kept(writer->e, &sum->constant);
    for (int i = 0; i < sum->count; i++)
        term = (sum->signs[i] > 0 ? taut_term_add : taut_term_subtract)(
            writer->e, term, length_term(writer, sum->links[i]));
    return term;
}

int taut_alignment_term(taut_term_writer *writer, taut_alignment line)
{
    int ux = form_term(writer, line.u.x), uy = form_term(writer, line.u.y);
    int vx = form_term(writer, line.v.x), vy = form_term(writer, line.v.y);
    return taut_term_minor(writer->e, ux, vy, uy, vx);
}
