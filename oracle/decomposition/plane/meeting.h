/* Where the paths of a certificate meet, in doubles. Its function is also zero where they would tie
 * were some of their last links counted as negative. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_MEETING_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_MEETING_H

#include "oracle/decomposition/plane/locus.h"

typedef struct {
    taut_ball at[2];
    taut_ball starts[4],
        links[4]; /* by path: its length to its root, but for a common term; and the rest */
    int signs[4]; /* that the function gives a link; 0 for either, TAUT_UNKNOWN_SIGN if doubles
                     cannot tell */
} taut_meeting;

taut_meeting taut_meeting_of(const taut_domain *domain, const taut_certificate *c,
                             const taut_ball *variables);

/* Whether the paths may tie if the links in a set are negative. */
bool taut_meeting_may_tie(const taut_meeting *meeting, int paths, unsigned negatives);

#endif
