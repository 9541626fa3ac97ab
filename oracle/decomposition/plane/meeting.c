#include "oracle/decomposition/plane/meeting.h"

static taut_ball dot_of(const taut_ball a[2], const taut_ball b[2])
{
    return taut_ball_add(taut_ball_multiply(a[0], b[0]), taut_ball_multiply(a[1], b[1]));
}

static void set_offset(taut_ball offset[2], const taut_point *from, const taut_ball to[2],
                       int shift)
{
    taut_place_of(offset, from, shift);
    for (int v = 0; v < 2; v++)
        offset[v] = taut_ball_subtract(to[v], offset[v]);
}

static int sign_of_link(const taut_domain *domain, const taut_certificate *c, int path,
                        const taut_ball offset[2])
{
    if (c->senses[path] == 0)
        return 0;
    taut_ball end[2], along[2];
    taut_place_of(end, taut_vertex_point(domain, c->condition.lines[0][1]), c->shift);
    set_offset(along, taut_vertex_point(domain, c->condition.lines[0][0]), end, c->shift);
    int sign = c->senses[path] * taut_ball_sign(dot_of(along, offset));
    return sign ? sign : TAUT_UNKNOWN_SIGN;
}

taut_meeting taut_meeting_of(const taut_domain *domain, const taut_certificate *c,
                             const taut_ball *variables)
{
    taut_meeting it = {0};
    taut_ball terms[3] = {{0, 0}, {0, 0}, {1, 0}};
    taut_terms_in_doubles(terms, NULL, &c->tie_point, variables, 0);
    taut_place_of(it.at, &c->point, c->shift);
    for (int v = 0; v < 2; v++)
        it.at[v] = taut_ball_add(it.at[v], taut_ball_divide(terms[v], terms[2]));
    int anchors[4], count = taut_condition_anchors(anchors, &c->condition),
                    paths = taut_condition_paths(&c->condition);
    taut_expression e = {0};
    for (int i = 0; paths > 2 && i < paths; i++) {
        taut_ball offset[2];
        set_offset(offset, taut_certificate_path_root(c, domain, i), it.at, c->shift);
        it.links[i] = taut_ball_sqrt(dot_of(offset, offset));
        it.signs[i] = sign_of_link(domain, c, i, offset);
        for (int k = 1; k < count; k++)
            it.starts[i] = c->condition.anchors[i] == anchors[k] ? variables[k - 1] : it.starts[i];
        int lead = i > 0 ? taut_term_constant(&e, &c->constants[i - 1]) : taut_term_integer(&e, 0);
        it.starts[i] = taut_ball_subtract(it.starts[i], e.terms.at[lead].ball);
    }
    taut_expression_clear(&e);
    return it;
}

bool taut_meeting_may_tie(const taut_meeting *meeting, int paths, unsigned negatives)
{
    taut_ball lengths[4];
    for (int i = 0; i < paths; i++) {
        bool is_negative = negatives >> i & 1;
        lengths[i] = (is_negative ? taut_ball_subtract : taut_ball_add)(meeting->starts[i],
                                                                        meeting->links[i]);
        if (meeting->signs[i] == (is_negative ? 1 : -1) || !taut_balls_meet(lengths[i], lengths[0]))
            return false;
    }
    return true;
}
