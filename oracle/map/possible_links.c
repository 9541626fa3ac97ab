#include "oracle/map/possible_links.h"

#include "oracle/domain/component.h"

static void link_wedges(taut_possible_links *links)
{
    const taut_domain *domain = links->domain;
    int *first = taut_filled(taut_vertex_count(domain), -1);
    for (int wedge = 0; wedge < taut_edge_count(domain); wedge++) {
        int *own = &first[taut_edge_from(domain, wedge)];
        *own = *own < 0 ? wedge : *own;
        links->next_wedge[wedge] = *own == wedge ? wedge : links->next_wedge[*own];
        links->next_wedge[*own] = wedge;
        links->representative[wedge] = taut_representative_of(domain, wedge);
    }
    free(first);
}

static void add_links_from(taut_possible_links *links, taut_expansion *expansion,
                           taut_kernel *kernel, int wedge)
{
    const taut_domain *domain = links->domain;
    int vertex = taut_edge_from(domain, wedge);
    taut_site site = taut_vertex_site(domain, vertex);
    if (taut_is_open_pinch(domain, vertex))
        taut_expand(expansion, kernel, domain, &site);
    else if (wedge == domain->vertices[vertex].wide_wedge)
        taut_expand_tangents(expansion, kernel, domain, vertex);
    else
        return;
    links->leaving[wedge] = (taut_run){links->by_start.count, expansion->seen.count};
    for (int i = 0; i < expansion->seen.count; i++) {
        taut_half_edge corner = domain->triangulation.at[expansion->seen.at[i].corner];
        TAUT_PUSH(&links->by_start,
                  (taut_possible_link){
                      expansion->seen.at[i].wedge, corner.wedge,
                      taut_distance_bounds(site.point, taut_vertex_point(domain, corner.origin))});
        links->arriving[links->representative[corner.wedge]].count++;
    }
}

taut_status taut_possible_links_init(taut_possible_links *links, taut_context *context,
                                     const taut_domain *domain, int component)
{
    int wedges = taut_edge_count(domain);
    *links = (taut_possible_links){.domain = domain,
                                   .leaving = TAUT_NEW(taut_run, wedges),
                                   .arriving = TAUT_NEW(taut_run, wedges),
                                   .representative = TAUT_NEW(int, wedges),
                                   .next_wedge = TAUT_NEW(int, wedges)};
    link_wedges(links);
    taut_expansion expansion = {0};
    for (int wedge = 0; wedge < wedges && taut_poll(context) == TAUT_OK; wedge++)
        if (links->representative[wedge] == wedge && taut_edge_is_in(domain, wedge, component))
            add_links_from(links, &expansion, &context->kernel, wedge);
    taut_expansion_clear(&expansion);
    TAUT_TRY(taut_check_stop(context));
    for (int wedge = 0, first = 0; wedge < wedges; wedge++) {
        int count = links->arriving[wedge].count;
        links->arriving[wedge] = (taut_run){first, 0};
        first += count;
    }
    links->by_end = TAUT_NEW(taut_possible_link, links->by_start.count);
    for (int i = 0; i < links->by_start.count; i++) {
        taut_run *run = &links->arriving[links->representative[links->by_start.at[i].to]];
        links->by_end[run->first + run->count++] = links->by_start.at[i];
    }
    return TAUT_OK;
}

void taut_possible_links_clear(taut_possible_links *links)
{
    TAUT_RELEASE(&links->by_start);
    free(links->by_end);
    free(links->leaving);
    free(links->arriving);
    free(links->representative);
    free(links->next_wedge);
}
