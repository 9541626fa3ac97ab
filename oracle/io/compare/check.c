/* The whole verdict on a claim: its answer is judged first (check/), and then its further keys. */
#include "oracle/io/compare/comparison.h"

taut_status taut_check(taut_verdict **verdict, taut_context *context, const taut_domain *domain,
                       const taut_claims *claims, size_t index)
{
    TAUT_CALL(context);
    *verdict = NULL;
    const taut_claim *claim = NULL;
    TAUT_TRY(taut_claims_get(&claim, context, claims, index));

    taut_verdict *own = taut_verdict_new(domain, claims, claim);
    taut_status status = taut_judge_answer(own, context);
    if (status == TAUT_OK && own->reason == TAUT_NO_REASON && claim->further_keys &&
        claim->failure.size == 0)
        status = taut_judge_further_keys(own, context);
    /* A loop over the claimed points ends early after a stop, and has then shown nothing. A
     * missing event stays missing. */
    if (status == TAUT_OK && context->stop.has_stopped && own->reason != TAUT_MISSING_EVENT)
        status = TAUT_STOPPED;
    if (status == TAUT_OK) {
        own->reason = claim->failure.size > 0 ? TAUT_NO_ANSWER : own->reason;
        own->outcome = own->reason == TAUT_NO_REASON ? TAUT_CERTIFIED : TAUT_REFUTED;
        *verdict = own;
        return TAUT_OK;
    }
    taut_verdict_free(own);
    if (status != TAUT_STOPPED)
        return taut_fail_at(context, status, claims->name, claim->line);
    *verdict = taut_verdict_new(domain, claims, claim);
    return TAUT_OK;
}
