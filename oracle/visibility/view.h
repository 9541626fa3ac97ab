/* The visibility polygon Vis(s) of Wang, Section 2, and the obstacle vertices that s sees, in the
 * user's coordinates. The polygon joins the windows of one expansion, and so leaves out rays of
 * zero width; the vertices on those are found by walks. */
#ifndef TAUT_ORACLE_VISIBILITY_VIEW_H
#define TAUT_ORACLE_VISIBILITY_VIEW_H

#include "oracle/domain/domain.h"

struct taut_view {
    const taut_domain *domain;
    taut_xy s;
    taut_xys corners, vertices;
};

#endif
