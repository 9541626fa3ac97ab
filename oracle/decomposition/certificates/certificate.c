#include "oracle/decomposition/certificates/certificate.h"

typedef struct {
    taut_certificate *c;
    taut_kernel *kernel;
    const taut_source_edge *source_edge;
    const taut_domain *domain;
    taut_construction construction;
    int first_links[4]; /* terms for |s u_i|, the distance to each path's anchor */
    int variables;
} builder;

static const taut_point *vertex_point(const builder *b, int vertex)
{
    return taut_vertex_point(b->domain, vertex);
}

/* The source is in line with two vertices at one rational parameter, or at all or none. */
static void align(builder *b)
{
    const int *line = b->c->condition.lines[0];
    const taut_point *p = vertex_point(b, line[0]), *q = vertex_point(b, line[1]),
                     *from = b->source_edge->from, *to = b->source_edge->to;
    b->c->gives_no_event = p == q || taut_cross(b->kernel, p, q, from, to) == 0;
    if (b->c->gives_no_event)
        return;
    taut_point_set_crossing(&b->c->point, p, q, from, to);
    fmpq_t at;
    fmpz_t other;
    fmpq_init(at);
    fmpz_init(other);
    bool by_x = taut_compare_along(b->kernel, from, to, TAUT_X) != 0;
    taut_point_difference(by_x ? fmpq_numref(at) : other, by_x ? other : fmpq_numref(at), from,
                          &b->c->point);
    taut_point_difference(by_x ? fmpq_denref(at) : other, by_x ? other : fmpq_denref(at), from, to);
    fmpz_mul(fmpq_numref(at), fmpq_numref(at), &to->W);
    fmpz_mul(fmpq_denref(at), fmpq_denref(at), &b->c->point.W);
    fmpq_canonicalise(at);
    taut_zeros_add(&b->c->zeros, TAUT_ZERO_RATIONAL, NULL, at, at);
    b->c->covered = (taut_interval){-INFINITY, INFINITY};
    fmpq_clear(at);
    fmpz_clear(other);
}

static void list_bends(taut_ints *bends, const taut_tree *tree, int generator)
{
    int first = bends->count;
    for (int at = generator; tree->node_of[at] > 0;
         at = tree->links.at[taut_generator_node(tree, at)->link].from.generator)
        TAUT_PUSH(bends, taut_edge_from(tree->domain, at));
    for (int i = first, j = bends->count - 1; i < j; i++, j--) {
        int kept = bends->at[i];
        bends->at[i] = bends->at[j];
        bends->at[j] = kept;
    }
    TAUT_PUSH(bends, -1);
}

static const int *bends_of(const taut_certificate *c, int path)
{
    const int *bends = c->bends.at;
    while (path > 0)
        path -= *bends++ < 0;
    return bends;
}

/* Adds d(u_0, r_0) - d(u_path, r_path). The links that both paths start with cancel. */
static void add_middles(builder *b, int path, taut_sqrt_sum *length)
{
    const int *bends[] = {bends_of(b->c, 0), bends_of(b->c, path)};
    while (bends[0][0] == bends[1][0] && bends[0][1] == bends[1][1] && bends[0][1] >= 0) {
        bends[0]++;
        bends[1]++;
    }
    for (int i = 0; i < 2; i++)
        for (const int *at = bends[i]; at[1] >= 0; at++)
            taut_add_distance(length, i ? -1 : 1, vertex_point(b, at[0]), vertex_point(b, at[1]));
}

static const taut_point *root_point(const builder *b, int path)
{
    return taut_certificate_path_root(b->c, b->domain, path);
}

/* w_0 - w_path; or, if an end p is given, w_0 + |r_0 p| - w_path - |r_path p|. */
static int length_difference(builder *b, int path, const taut_point *end)
{
    taut_sqrt_sum *constant = &b->c->constants[path - 1];
    add_middles(b, path, constant);
    for (int i = 0; end && i < 2; i++)
        taut_add_distance(constant, i ? -1 : 1, root_point(b, i * path), end);
    taut_sqrt_sum_collect(constant);
    fmpq unit = {1, 1};
    taut_rational_scale(&unit, 2, -b->construction.e->shift);
    taut_sqrt_sum_scale(constant, &unit);
    fmpq_clear(&unit);
    int term = taut_term_constant(b->construction.e, constant);
    if (b->first_links[path] == b->first_links[0])
        return term;
    return taut_term_add(
        b->construction.e, term,
        taut_term_subtract(b->construction.e, b->first_links[0], b->first_links[path]));
}

/* Makes a term the certificate's function, unless it is zero everywhere. */
static bool try_function(builder *b, int term)
{
    taut_equations_clear(&b->c->function);
    taut_function_init(&b->c->function, b->construction.e, term);
    b->c->function.variables = b->variables;
    b->c->gives_no_event = taut_function_vanishes(b->kernel, &b->c->function);
    return !b->c->gives_no_event;
}

static void tie_at_point(builder *b)
{
    const taut_condition *condition = &b->c->condition;
    const int(*lines)[2] = condition->lines;
    if (condition->vertex >= 0)
        taut_point_set(&b->c->point, vertex_point(b, condition->vertex));
    else
        taut_point_set_crossing(&b->c->point, vertex_point(b, lines[0][0]),
                                vertex_point(b, lines[0][1]), vertex_point(b, lines[1][0]),
                                vertex_point(b, lines[1][1]));
    b->c->sign_change_is_event = try_function(b, length_difference(b, 1, &b->c->point));
}

/* The three cases Q(Z), Z_k and D of certificate.h. The planes are those of map/lifted_point.h. */
static void tie_on_planes(builder *b, bool holds)
{
    taut_expression *e = b->construction.e;
    const int *line = b->c->condition.lines[0];
    taut_plane planes[3];
    for (int i = 0; i < 3; i++) {
        if (i == 2 && line[0] >= 0)
            planes[i] = taut_plane_of_line(&b->construction, root_point(b, 0),
                                           vertex_point(b, line[0]), vertex_point(b, line[1]));
        else
            planes[i] = taut_plane_of_tie(&b->construction, root_point(b, 0), root_point(b, i + 1),
                                          length_difference(b, i + 1, NULL));
    }
    int z[3], d = taut_planes_meet(z, e, planes), cone = taut_cone_form(e, z, z);
    taut_point_set(&b->c->point, root_point(b, 0));
    const int tie_point[] = {z[0], z[1], taut_term_add(e, d, d)};
    taut_equations_import(&b->c->tie_point, e, tie_point, 3);

    if (!try_function(b, d)) {
        b->c->form = TAUT_FORM_DEPENDENT;
        b->c->sign_change_is_event =
            try_function(b, z[2]) || try_function(b, z[0]) || try_function(b, z[1]);
        return;
    }
    b->c->sign_change_is_event = try_function(b, cone) || holds;
    b->c->form = b->c->gives_no_event ? TAUT_FORM_DETERMINANT : TAUT_FORM_CONE;
    if (b->c->gives_no_event)
        try_function(b, d);
}

/* The path whose root is on the condition's line, behind every position that the target can have
 * there; or -1. Of two such roots it takes the nearer. Sets line to run away from that root. */
static int root_behind(const taut_point *line[2], const builder *b)
{
    const taut_condition *c = &b->c->condition;
    int found = -1;
    for (int i = 0; i < 3; i++) {
        const taut_point *root = root_point(b, i), *from = vertex_point(b, c->lines[0][0]),
                         *to = vertex_point(b, c->lines[0][1]);
        if (c->on_obstacle_edge ? taut_orient(b->kernel, from, to, root) != 0 ||
                                      (found >= 0 && root != from && root != to)
                                : root != vertex_point(b, c->origin))
            continue;
        bool is_reversed = c->on_obstacle_edge ? taut_compare(b->kernel, root, to) !=
                                                     taut_compare(b->kernel, from, to)
                                               : c->toward == c->lines[0][0];
        line[is_reversed] = from;
        line[!is_reversed] = to;
        found = i;
    }
    return found;
}

/* With a root r on the line, the target is t = r + x v for the line's vector v, and |r t| = x |v|.
 * So each of the two ties is a linear equation a_k x = b_k, and the certificate is a_0 b_1 - a_1
 * b_0. This avoids the cone, whose second branch would add zeros. Another root on the line is taken
 * to be ahead of t: were it behind, the two paths would tie at it, and that has its own condition.
 */
static void tie_along_line(builder *b, int own, const taut_point *const line[2])
{
    taut_expression *e = b->construction.e;
    const taut_point *root = root_point(b, own);
    taut_vector along = taut_vector_between(&b->construction, line[0], line[1]);
    int length = taut_term_distance(e, line[0], line[1]),
        differences[3] = {taut_term_integer(e, 0)};
    int slopes[2], values[2];
    for (int i = 1; i < 3; i++)
        differences[i] = length_difference(b, i, NULL);
    for (int k = 0; k < 2; k++) {
        int path = (own + 1 + k) % 3,
            delta = taut_term_subtract(e, differences[path], differences[own]);
        const taut_point *other = root_point(b, path);
        taut_plane tie = taut_plane_of_tie(&b->construction, root, other, delta);
        slopes[k] =
            taut_term_add(e, taut_term_dot(e, tie.normal[0], along.x, tie.normal[1], along.y),
                          taut_term_multiply(e, delta, length));
        values[k] = tie.value;
        if (taut_orient(b->kernel, line[0], line[1], other) == 0) {
            slopes[k] = length;
            values[k] = taut_term_subtract(e, taut_term_distance(e, root, other), delta);
        }
    }
    b->c->form = TAUT_FORM_ALONG_LINE;
    taut_point_set(&b->c->point, root);
    const int tie_point[] = {taut_term_multiply(e, values[0], along.x),
                             taut_term_multiply(e, values[0], along.y),
                             taut_term_add(e, slopes[0], slopes[0])};
    taut_equations_import(&b->c->tie_point, e, tie_point, 3);
    b->c->sign_change_is_event =
        try_function(b, taut_term_minor(e, slopes[0], values[1], slopes[1], values[0]));
}

static void drop_bends(taut_ints *bends, int path)
{
    int kept = 0;
    for (int i = 0, own = 0; i < bends->count; i++) {
        int bend = bends->at[i];
        if (own != path)
            bends->at[kept++] = bend;
        own += bend < 0;
    }
    bends->count = kept;
}

static taut_condition tie_at_root(const taut_domain *domain, const taut_condition *c, int earlier,
                                  int later)
{
    int first = FLINT_MIN(earlier, later), second = FLINT_MAX(earlier, later);
    return (taut_condition){TAUT_CAUSE_EXTENSION_TIE,
                            {c->generators[first], c->generators[second], -1, -1},
                            {c->anchors[first], c->anchors[second], -1, -1},
                            {{-1, -1}, {-1, -1}},
                            taut_edge_from(domain, c->generators[later]),
                            false,
                            -1,
                            -1};
}

/* Two roots that are both behind the target tie all along the line, or nowhere on it. So the
 * condition can hold only where they tie at the later of them, and it is replaced by that. */
static bool reduce_to_vertex(builder *b, int own, const taut_point *const line[2])
{
    taut_condition *c = &b->c->condition;
    int forward = taut_compare(b->kernel, line[0], line[1]);
    const taut_point *start = c->on_obstacle_edge ? line[0] : root_point(b, own);
    for (int i = 0; i < 3; i++) {
        const taut_point *other = root_point(b, i);
        if (i == own || taut_orient(b->kernel, line[0], line[1], other) != 0 ||
            taut_compare(b->kernel, start, other) == forward)
            continue;
        int later = taut_compare(b->kernel, root_point(b, own), other) == forward ? i : own;
        drop_bends(&b->c->bends, 3 - i - own);
        *c = tie_at_root(b->domain, c, i + own - later, later);
        return true;
    }
    return false;
}

static void set_first_links_on_edge(builder *b, const taut_point *source)
{
    const int *anchors = b->c->condition.anchors;
    b->variables = 1;
    for (int i = 0; i < taut_condition_paths(&b->c->condition); i++) {
        int same = 0;
        while (anchors[same] != anchors[i])
            same++;
        b->first_links[i] =
            same < i ? b->first_links[same]
                     : taut_term_distance_from_anchor(b->construction.e, b->kernel,
                                                      vertex_point(b, anchors[i]), source);
    }
}

static void set_first_links_in_domain(builder *b)
{
    int anchors[4];
    b->variables = taut_condition_anchors(anchors, &b->c->condition) - 1;
    for (int k = 0; k <= b->variables; k++) {
        int term = k ? taut_term_variable(b->construction.e, NULL, k - 1)
                     : taut_term_integer(b->construction.e, 0);
        for (int i = 0; i < 4; i++)
            b->first_links[i] = b->c->condition.anchors[i] == anchors[k] ? term : b->first_links[i];
    }
}

/* It takes the bends over. */
static taut_certificate *build(taut_kernel *kernel, const taut_domain *domain,
                               const taut_source_edge *source_edge, const taut_condition *condition,
                               taut_ints bends, bool holds)
{
    taut_certificate *c = TAUT_NEW(taut_certificate, 1);
    c->condition = *condition;
    c->bends = bends;
    c->covered = (taut_interval){1, 0};
    c->shift = taut_map_shift(domain);
    taut_point_init(&c->point);
    taut_expression e = {.shift = c->shift};
    builder b = {.c = c,
                 .kernel = kernel,
                 .source_edge = source_edge,
                 .domain = domain,
                 .construction = {kernel, &e, NULL}};
    const taut_point *line[2] = {NULL, NULL};
    int behind =
        taut_condition_paths(&c->condition) == 3 && !source_edge ? root_behind(line, &b) : -1;
    behind = behind >= 0 && reduce_to_vertex(&b, behind, line) ? -1 : behind;
    int paths = taut_condition_paths(&c->condition);
    taut_implicit_point source = {0};
    if (source_edge) {
        taut_implicit_point_init(
            &source, &(taut_simplex_param){1, {source_edge->from, source_edge->to}, false}, NULL,
            0);
        set_first_links_on_edge(&b, &source.point);
    } else {
        set_first_links_in_domain(&b);
    }
    if (behind >= 0)
        tie_along_line(&b, behind, line);
    else if (paths == 0 && source_edge)
        align(&b);
    else if (paths == 2 && c->condition.anchors[0] == c->condition.anchors[1])
        c->gives_no_event = true;
    else if (paths == 2)
        tie_at_point(&b);
    else if (paths > 2)
        tie_on_planes(&b, holds);
    taut_implicit_point_clear(&source);
    taut_expression_clear(&e);
    return c;
}

taut_certificate *taut_certificate_new(taut_kernel *kernel, const taut_source_edge *source_edge,
                                       const taut_map *map, const taut_active_condition *active)
{
    taut_ints bends = {0};
    for (int i = 0; i < taut_condition_paths(&active->condition); i++)
        list_bends(&bends, &map->tree, active->condition.generators[i]);
    return build(kernel, map->tree.domain, source_edge, &active->condition, bends, active->holds);
}

static taut_ints copy_of(const taut_ints *bends)
{
    taut_ints copy = {0};
    for (int i = 0; i < bends->count; i++)
        TAUT_PUSH(&copy, bends->at[i]);
    return copy;
}

taut_certificate *taut_certificate_of_paths(taut_kernel *kernel, const taut_domain *domain,
                                            const taut_source_edge *source_edge,
                                            const taut_condition *condition, const taut_ints *bends)
{
    return build(kernel, domain, source_edge, condition, copy_of(bends), false);
}

taut_certificate *taut_certificate_on_ray(taut_kernel *kernel, const taut_domain *domain,
                                          const taut_certificate *c, int earlier, int later)
{
    taut_condition on_ray = c->condition;
    int from = taut_edge_from(domain, on_ray.generators[earlier]),
        to = taut_edge_from(domain, on_ray.generators[later]);
    for (int i = earlier; i < 4; i++) {
        on_ray.generators[i] = i < 3 ? on_ray.generators[i + 1] : -1;
        on_ray.anchors[i] = i < 3 ? on_ray.anchors[i + 1] : -1;
    }
    int *line = on_ray.lines[on_ray.lines[0][0] >= 0];
    line[0] = FLINT_MIN(from, to);
    line[1] = FLINT_MAX(from, to);
    on_ray.origin = on_ray.toward = to;
    taut_ints bends = copy_of(&c->bends);
    drop_bends(&bends, earlier);
    return build(kernel, domain, NULL, &on_ray, bends, false);
}

taut_certificate *taut_certificate_at_root(taut_kernel *kernel, const taut_domain *domain,
                                           const taut_certificate *c, int earlier, int later)
{
    taut_condition at_root = tie_at_root(domain, &c->condition, earlier, later);
    taut_ints bends = copy_of(&c->bends);
    drop_bends(&bends, 3 - earlier - later);
    return build(kernel, domain, NULL, &at_root, bends, false);
}

void taut_certificate_keep_paths_only(taut_certificate *c)
{
    for (int i = 0; i < 3; i++)
        taut_sqrt_sum_clear(&c->constants[i]);
    taut_equations_clear(&c->tie_point);
    taut_equations_clear(&c->function);
    taut_zeros_clear(&c->zeros);
    taut_zeros_clear(&c->retired_zeros);
}

void taut_certificate_free(taut_certificate *c)
{
    taut_certificate_keep_paths_only(c);
    TAUT_RELEASE(&c->bends);
    taut_point_clear(&c->point);
    free(c);
}

const taut_point *taut_certificate_path_root(const taut_certificate *c, const taut_domain *domain,
                                             int path)
{
    return taut_vertex_point(domain, taut_edge_from(domain, c->condition.generators[path]));
}

void taut_certificate_path(taut_path_function *out, const taut_certificate *c,
                           const taut_domain *domain, int path)
{
    const int *bends = bends_of(c, path);
    out->first = out->last = taut_vertex_point(domain, *bends);
    for (; *++bends >= 0; out->last = taut_vertex_point(domain, *bends))
        taut_add_distance(&out->middle, 1, out->last, taut_vertex_point(domain, *bends));
}

bool taut_certificates_are_one_tie(const taut_certificate *a, const taut_certificate *b)
{
    const int *own = a->condition.anchors, *other = b->condition.anchors;
    bool swapped = own[0] != other[0];
    if (taut_condition_paths(&a->condition) != 2 || taut_condition_paths(&b->condition) != 2 ||
        own[0] != other[swapped] || own[1] != other[!swapped] || a->shift != b->shift)
        return false;
    taut_sqrt_sum difference = {0};
    taut_sqrt_sum_add(&difference, 1, &a->constants[0]);
    taut_sqrt_sum_add(&difference, swapped ? 1 : -1, &b->constants[0]);
    taut_sqrt_sum_collect(&difference);
    bool equal = difference.count == 0;
    taut_sqrt_sum_clear(&difference);
    return equal;
}

void taut_certificate_cover(taut_certificate *c, taut_kernel *kernel, taut_interval range)
{
    if (c->gives_no_event || taut_interval_contains(c->covered, range))
        return;
    /* Any margin keeps a zero at an end of the range inside it. With an odd share, the bisection
     * seldom cuts at a simple fraction, where a zero is likely. */
    double margin = (range.high - range.low) / 61 + 0x1p-40, from = c->covered.high;
    if (!(c->covered.low <= range.low && range.low <= from)) {
        while (c->zeros.count > 0)
            TAUT_PUSH(&c->retired_zeros, TAUT_POP(&c->zeros));
        c->covered.low = range.low;
        from = range.low - margin;
    }
    c->covered.high = range.high + margin;
    taut_zeros_isolate(&c->zeros, kernel, &c->function, from, c->covered.high);
}

void taut_certificate_resolve(taut_certificate *c, taut_kernel *kernel, int index, taut_zero *hint)
{
    taut_zero *cluster = c->zeros.at[index];
    c->zeros.at[index] = TAUT_LAST(&c->zeros);
    c->zeros.count--;
    TAUT_PUSH(&c->retired_zeros, cluster);
    taut_zeros_resolve(&c->zeros, kernel, cluster, hint);
}
