/* What a point sees, as callers see it. */
#ifndef TAUT_ORACLE_VISIBILITY_VIEW_H
#define TAUT_ORACLE_VISIBILITY_VIEW_H

#include "oracle/domain/domain.h"

struct taut_view {
    const taut_domain *domain;
    taut_xy s;
    taut_xys corners, vertices;
};

#endif
