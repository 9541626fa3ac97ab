#include "oracle/visibility/obstruction.h"

void taut_user_obstruction_init(taut_user_obstruction *found)
{
    found->obstruction = (taut_obstruction){TAUT_CLEAR, -1, -1};
    taut_xy_init(&found->from);
    taut_xy_init(&found->to);
    taut_xy_init(&found->at);
}

void taut_user_obstruction_clear(taut_user_obstruction *found)
{
    taut_xy_clear(&found->from);
    taut_xy_clear(&found->to);
    taut_xy_clear(&found->at);
}

bool taut_user_obstruction_find(taut_user_obstruction *found, int *wedge, taut_kernel *kernel,
                                const taut_domain *domain, const taut_site *from,
                                const taut_point *to)
{
    found->obstruction = taut_walk(wedge, kernel, domain, from, to);
    if (found->obstruction.kind == TAUT_CLEAR)
        return true;
    taut_point at;
    taut_point_init(&at);
    taut_obstruction_point(&at, domain, found->obstruction, from->point, to);
    taut_frame_leave(&found->at, &domain->frame, &at);
    taut_frame_leave(&found->from, &domain->frame, from->point);
    taut_frame_leave(&found->to, &domain->frame, to);
    taut_point_clear(&at);
    return false;
}

void taut_user_obstruction_describe(taut_text *out, const taut_domain *domain,
                                    const taut_user_obstruction *found)
{
    taut_obstruction_kind kind = found->obstruction.kind;
    if (kind == TAUT_PASSES_PINCH) {
        taut_text_add(out, "passes through the blocked pinch");
    } else {
        taut_text_add(out, kind == TAUT_CROSSES_EDGE ? "crosses " : "leaves the domain behind ");
        taut_domain_add_edge_name(out, domain, found->obstruction.edge);
    }
    taut_text_add(out, kind == TAUT_LEAVES_AT_VERTEX ? " at the vertex " : " at ");
    taut_xy_add_brief(out, &found->at);
}
