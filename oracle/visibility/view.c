#include "oracle/visibility/view.h"

#include "exact/support/sort.h"
#include "filters/predicates.h"
#include "oracle/visibility/expansion.h"
#include "oracle/visibility/query.h"

/* The box that cuts off an unbounded view stands an eighth of the scene's size from it. */
enum { VIEW_MARGIN_BITS = -3 };

taut_status taut_visible(bool *visible, taut_context *context, const taut_domain *domain,
                         const taut_xy *s, const taut_xy *t)
{
    TAUT_CALL(context);
    taut_query query;
    taut_status status = taut_query_init(&query, context, domain, s, t);
    int wedge = -1;
    *visible = status == TAUT_OK &&
               taut_walk(&wedge, &context->kernel, query.domain, &query.s, query.t.point).kind ==
                   TAUT_CLEAR;
    taut_query_clear(&query);
    return status;
}

/* Appends where the ray from s through a vertex meets an edge; s itself for edge -1. */
static void add_corner(taut_points *corners, const taut_domain *domain, const taut_point *s,
                       int edge, int through)
{
    taut_point *corner = taut_points_extend(corners);
    if (edge < 0)
        taut_point_set(corner, s);
    else
        taut_point_set_crossing(corner, s, taut_vertex_point(domain, through),
                                taut_vertex_point(domain, taut_edge_from(domain, edge)),
                                taut_vertex_point(domain, taut_edge_to(domain, edge)));
    if (corners->count > 1 && taut_point_equal(corner, corner - 1))
        taut_point_clear(&TAUT_POP(corners));
}

static void find_polygon(taut_view *view, taut_kernel *kernel, const taut_domain *domain,
                         const taut_point *s, const taut_expansion *expansion)
{
    taut_points corners = {0};
    for (int i = 0; i < expansion->windows.count; i++) {
        taut_window window = expansion->windows.at[i];
        add_corner(&corners, domain, s, window.edge, window.right);
        add_corner(&corners, domain, s, window.edge, window.left);
    }
    int count = corners.count, least = 0;
    if (count > 1 && taut_point_equal(&corners.at[0], &corners.at[count - 1]))
        count--;
    for (int i = 1; i < count; i++)
        if (taut_compare(kernel, &corners.at[i], &corners.at[least]) < 0)
            least = i;
    for (int i = 0; i < count; i++)
        taut_frame_leave(taut_xys_extend(&view->corners), &domain->frame,
                         &corners.at[(least + i) % count]);
    taut_points_clear(&corners);
}

static int by_number(void *data, int a, int b)
{
    (void)data;
    return a - b;
}

/* The expansion gives the first vertex on each ray; a ray that grazes it may reach more. */
static void find_vertices(taut_view *view, taut_kernel *kernel, const taut_domain *domain,
                          const taut_site *site, const taut_expansion *expansion)
{
    taut_ints reached = {0};
    if (site->kind == TAUT_AT_VERTEX)
        TAUT_PUSH(&reached, taut_site_vertex(domain, site));
    for (int i = 0; i < expansion->seen.count; i++) {
        int corner = expansion->seen.at[i].corner;
        TAUT_PUSH(&reached, domain->triangulation.at[corner].origin);
        taut_walk_beyond(&reached, kernel, domain, site->point, corner);
    }
    taut_sort(reached.at, reached.count, by_number, NULL);
    for (int i = 0; i < reached.count; i++)
        if (taut_vertex_is_real(domain, reached.at[i]))
            taut_domain_vertex_xy(taut_xys_extend(&view->vertices), domain, reached.at[i]);
    TAUT_RELEASE(&reached);
}

static taut_status look(taut_view *view, taut_context *context, const taut_domain *domain,
                        const taut_point *s)
{
    taut_site site;
    TAUT_TRY(taut_locate_query(&site, context, domain, s, "viewpoint"));
    taut_expansion expansion = {.wants_windows = true};
    taut_expand(&expansion, &context->kernel, domain, &site);
    find_polygon(view, &context->kernel, domain, s, &expansion);
    find_vertices(view, &context->kernel, domain, &site, &expansion);
    taut_expansion_clear(&expansion);
    return TAUT_OK;
}

taut_status taut_view_find(taut_view **view, taut_context *context, const taut_domain *domain,
                           const taut_xy *s)
{
    TAUT_CALL(context);
    *view = TAUT_NEW(taut_view, 1);
    (*view)->domain = domain;
    taut_xy_init(&(*view)->s);
    taut_xy_set(&(*view)->s, s);
    taut_point point;
    taut_point_init(&point);
    taut_frame_enter(&point, &domain->frame, s);
    taut_domain *boxed =
        domain->unbounded ? taut_domain_rebox(context, domain, &point, 1, VIEW_MARGIN_BITS) : NULL;

    taut_status status = look(*view, context, boxed ? boxed : domain, &point);
    if (status != TAUT_OK) {
        taut_view_free(*view);
        *view = NULL;
    }
    taut_domain_free(boxed);
    taut_point_clear(&point);
    return status;
}

void taut_view_free(taut_view *view)
{
    if (!view)
        return;
    taut_xy_clear(&view->s);
    taut_xys_clear(&view->corners);
    taut_xys_clear(&view->vertices);
    free(view);
}

size_t taut_view_corner_count(const taut_view *view)
{
    return (size_t)view->corners.count;
}

const taut_xy *taut_view_corner(const taut_view *view, size_t index)
{
    TAUT_CALL(NULL);
    return index < taut_view_corner_count(view) ? &view->corners.at[index] : NULL;
}

size_t taut_view_vertex_count(const taut_view *view)
{
    return (size_t)view->vertices.count;
}

const taut_xy *taut_view_vertex(const taut_view *view, size_t index)
{
    TAUT_CALL(NULL);
    return index < taut_view_vertex_count(view) ? &view->vertices.at[index] : NULL;
}
