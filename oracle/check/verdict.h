/* The verdict on one claim, with all that its witness needs. Not in the paper.
 *
 * A claim is judged against taut's own exact answer to the same query, so it costs what that query
 * does. The tolerances are the user's, and each comparison with one is an exact sign: a value c
 * passes for the true value v if
 *
 *   |c - v| <= max(rel v, abs).
 *
 * A claimed path, point or pair passes if it is feasible and its own exact value passes. A claim is
 * undecided if the true answer or one of those signs has no proof. */
#ifndef TAUT_ORACLE_CHECK_VERDICT_H
#define TAUT_ORACLE_CHECK_VERDICT_H

#include "oracle/check/claim.h"
#include "oracle/decomposition/decomposition.h"
#include "oracle/envelope/pairs.h"
#include "oracle/index/two_point_query.h"
#include "oracle/map/farthest.h"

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
    TAUT_WRONG_ROOT,
    TAUT_MISSING_EVENT,
    TAUT_SPURIOUS_EVENT
} taut_reason;

struct taut_verdict {
    const taut_domain *domain;
    const taut_claims *claims;
    const taut_claim *claim;
    taut_outcome outcome;
    taut_reason reason;

    taut_path *shortest; /* between the ends, or to a claimed farthest point, with its length worked
                            out; or NULL */
    taut_xys roots;      /* of its end, if a root is claimed or asked for */
    taut_farthest *farthest; /* from the source, or from a claimed centre; or NULL */

    /* The answer to a claim on the whole domain. */
    taut_pairs *pairs;
    taut_decomposition *decomposition;
    int wrong_event; /* the index of the missing event, or of the spurious claimed point */

    /* Where the claimed path, once snapped, or the line of sight is obstructed, if it is. */
    taut_user_obstruction user_obstruction;

    /* The claimed length, or that of the claimed path, less the shortest; or 0. */
    taut_real excess;

    /* A further key that is wrong, such as "pairs[0].ties", and what is true instead. Either may be
     * empty. */
    taut_text wrong_key, correction;
};

/* A verdict that is undecided so far. */
taut_verdict *taut_verdict_new(const taut_domain *domain, const taut_claims *claims,
                               const taut_claim *claim);

/* These set the reason. TAUT_STOPPED leaves the claim undecided. The first takes any claim, and
 * judges all but its further keys; it fails if nothing is claimed. */
taut_status taut_judge_answer(taut_verdict *verdict, taut_context *context);
taut_status taut_judge_farthest(taut_verdict *verdict, taut_context *context);
taut_status taut_judge_events(taut_verdict *verdict, taut_context *context);
taut_status taut_judge_optimum(taut_verdict *verdict, taut_context *context);

/* paths.c: a claim on the shortest path, which the verdict has. */
taut_status taut_judge_path(taut_verdict *verdict, taut_context *context, const taut_query *query);

/* tolerance.c: whether sign (claimed - truth) is at most rel times the truth, or at most abs; and
 * whether a value is so near on both sides. */
bool taut_is_tolerated(taut_context *context, const taut_real *claimed, const taut_real *truth,
                       int sign);
bool taut_value_passes(taut_context *context, const fmpq_t value, const taut_real *truth);

/* The distance of a claimed pair, or the radius of a claimed centre; NULL if that was not measured,
 * or is out of range. */
static inline const taut_real *taut_verdict_claimed_distance(const taut_verdict *verdict)
{
    if (verdict->shortest)
        return taut_path_length(verdict->shortest);
    return verdict->farthest ? &verdict->farthest->value : NULL;
}

static inline bool taut_verdict_is_blocked(const taut_verdict *verdict)
{
    return verdict->user_obstruction.obstruction.kind != TAUT_CLEAR;
}

#endif
