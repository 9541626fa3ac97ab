#include "oracle/domain/component.h"

#include "exact/support/sort.h"

static int by_falling_area(void *areas, int a, int b)
{
    return fmpq_cmp((const fmpq *)areas + b, (const fmpq *)areas + a);
}

/* Of two with one area, that with the earlier edge in the file comes first. */
static int component_of_rank(const taut_domain *domain, int rank)
{
    fmpq *areas = _fmpq_vec_init(domain->components + 4), *xy = areas + domain->components;
    bool *seen = TAUT_NEW(bool, domain->components);
    taut_ints order = {0};
    for (int number = 0; number < taut_edge_count(domain); number++) {
        int edge = domain->edges_in_order[number], component = domain->edges[edge].component;
        taut_point_get_rationals(&xy[0], &xy[1],
                                 taut_vertex_point(domain, taut_edge_from(domain, edge)));
        taut_point_get_rationals(&xy[2], &xy[3],
                                 taut_vertex_point(domain, taut_edge_to(domain, edge)));
        fmpq_addmul(&areas[component], &xy[0], &xy[3]);
        fmpq_submul(&areas[component], &xy[1], &xy[2]);
        if (!seen[component])
            TAUT_PUSH(&order, component);
        seen[component] = true;
    }
    taut_sort(order.at, order.count, by_falling_area, areas);
    int component = rank < order.count ? order.at[rank] : -1;
    TAUT_RELEASE(&order);
    free(seen);
    _fmpq_vec_clear(areas, domain->components + 4);
    return component;
}

taut_status taut_choose_component(int *component, taut_context *context, const taut_domain *domain,
                                  const char *needed_for)
{
    int rank = context->options.component;
    *component = -1;
    if (rank >= domain->components)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s: --component %d: the last component is %d",
                         domain->name, rank, domain->components - 1);
    if (rank < 0 && needed_for && domain->components > 1)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "%s: %s needs one component, and there are %d; choose with --component N "
                         "(0 is the largest)",
                         domain->name, needed_for, domain->components);
    if (rank >= 0 || needed_for)
        *component = component_of_rank(domain, FLINT_MAX(rank, 0));
    return TAUT_OK;
}
