#include "oracle/domain/outline.h"

void taut_outline_clear(taut_outline *outline)
{
    taut_xys_clear(&outline->points);
    TAUT_RELEASE(&outline->sides);
    TAUT_RELEASE(&outline->rings);
    taut_warnings_clear(&outline->warnings);
}

taut_status taut_outline_new_point(taut_xy **xy, taut_outline *outline, taut_context *context)
{
    if (outline->points.count == TAUT_MAX_VERTICES)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "the domain is past the limit of %d vertices",
                         TAUT_MAX_VERTICES);
    *xy = taut_xys_extend(&outline->points);
    return taut_step(context);
}

void taut_outline_open_ring(taut_outline *outline, bool outer)
{
    int ring = outer ? 0 : outline->next.part + 1;
    outline->polygons += outer;
    outline->next = (taut_origin){.polygon = outline->polygons - 1, .part = ring};
    TAUT_PUSH(&outline->rings, (taut_run){outline->sides.count, 0});
}

/* Side i of a ring outline starts at point i. */
taut_status taut_outline_add_vertex(taut_outline *outline, taut_context *context, taut_span x,
                                    taut_span y, int line)
{
    taut_xy *xy = NULL;
    TAUT_TRY(taut_outline_new_point(&xy, outline, context));
    TAUT_TRY(taut_read_xy(xy, context, x, y));
    int point = outline->points.count - 1;
    outline->next.line = line;
    TAUT_PUSH(&outline->sides, (taut_side){point, point + 1, outline->next});
    outline->next.index++;
    TAUT_LAST(&outline->rings).count++;
    return TAUT_OK;
}

taut_status taut_outline_close_ring(taut_outline *outline, taut_context *context)
{
    taut_run ring = TAUT_LAST(&outline->rings);
    if (ring.count > 0)
        TAUT_LAST(&outline->sides).to = ring.first;
    int corners = 0;
    for (int i = ring.first; i < ring.first + ring.count && corners < 3; i++) {
        taut_side side = outline->sides.at[i];
        corners += !taut_xy_equal(&outline->points.at[side.from], &outline->points.at[side.to]);
    }
    if (corners >= 3)
        return TAUT_OK;
    taut_text_truncate(&context->message, 0);
    taut_origin_add_part(&context->message, outline->next, outline->kind, outline->polygons);
    taut_text_add(&context->message, " has fewer than three distinct vertices");
    return TAUT_BAD_INPUT;
}

void taut_origin_add_part(taut_text *out, taut_origin origin, taut_outline_kind kind, int polygons)
{
    if (polygons > 1)
        taut_text_format(out, "polygon %d, ", origin.polygon);
    if (kind == TAUT_OUTLINE_MESH)
        taut_text_format(out, "face %d", origin.part);
    else if (kind == TAUT_OUTLINE_GRID)
        taut_text_add(out, "the grid");
    else if (origin.part > 0)
        taut_text_format(out, "hole %d", origin.part);
    else
        taut_text_add(out, "outer ring");
}

void taut_origin_add_edge(taut_text *out, taut_origin origin, taut_outline_kind kind, int polygons)
{
    if (kind == TAUT_OUTLINE_GRID) {
        taut_text_add(out, "a wall of the grid");
        return;
    }
    taut_origin_add_part(out, origin, kind, polygons);
    taut_text_format(out, ", edge %d", origin.index);
}
