/* The component that a command works on. Components are ranked by their exact areas, from the
 * shoelace formula. The paper has connected domains only. */
#ifndef TAUT_ORACLE_DOMAIN_COMPONENT_H
#define TAUT_ORACLE_DOMAIN_COMPONENT_H

#include "oracle/domain/domain.h"

/* The one that the option "component" names, where 0 has the largest area. Without the option it is
 * -1, for all of them; unless one is needed for something, which fails if there are several. */
taut_status taut_choose_component(int *component, taut_context *context, const taut_domain *domain,
                                  const char *needed_for);

static inline bool taut_edge_is_in(const taut_domain *domain, int edge, int component)
{
    return component < 0 || domain->edges[edge].component == component;
}

#endif
