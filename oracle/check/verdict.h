/* The verdict on one claim, with all that its witness needs. */
#ifndef TAUT_ORACLE_CHECK_VERDICT_H
#define TAUT_ORACLE_CHECK_VERDICT_H

#include "oracle/check/claim.h"
#include "oracle/map/farthest.h"
#include "oracle/paths/path.h"

typedef enum {
    TAUT_NO_REASON,
    TAUT_LEAVES_DOMAIN,
    TAUT_NOT_SHORTEST,
    TAUT_WRONG_LENGTH,
    TAUT_WRONG_ENDPOINTS,
    TAUT_PATH_EXISTS,
    TAUT_NO_PATH,
    TAUT_WRONG_VISIBILITY,
    TAUT_WRONG_VALUE,
    TAUT_NO_ANSWER,
    TAUT_NOT_OPTIMAL,
    TAUT_WRONG_ROOT
} taut_reason;

struct taut_verdict {
    const taut_domain *domain;
    const taut_claims *claims;
    const taut_claim *claim;
    taut_outcome outcome;
    taut_reason reason;

    taut_path *shortest;     /* between the ends, or to a claimed farthest point; or NULL */
    taut_xys roots;          /* of its end, if a root is claimed or asked for */
    taut_farthest *farthest; /* or NULL */

    /* Where the claimed path, once snapped, or the line of sight is obstructed, if it is. */
    taut_blockage blockage;

    /* The claimed length, or that of the claimed path, less the shortest; or 0. */
    taut_real excess;
};

/* A verdict that is undecided so far. */
taut_verdict *taut_verdict_new(const taut_domain *domain, const taut_claims *claims,
                               const taut_claim *claim);

/* farthest.c: sets the reason. */
taut_status taut_judge_farthest(taut_verdict *verdict, taut_context *context);

static inline bool taut_verdict_is_blocked(const taut_verdict *verdict)
{
    return verdict->blockage.obstruction.kind != TAUT_CLEAR;
}

#endif
