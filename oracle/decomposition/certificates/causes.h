/* Helpers for reporting an event: how much of a signature a case reads, and the list of causes,
 * which are the conditions that hold at the event. The paper has no counterpart. */
#ifndef TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CAUSES_H
#define TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CAUSES_H

#include "oracle/decomposition/certificates/certificate.h"

typedef TAUT_ARRAY(const taut_certificate *) taut_causes;

/* A case reads a prefix of the signature: "v:" for the tree, up to "e:" for targets on the
 * boundary, and otherwise all. These copy that prefix, for the caller to free, and compare it in
 * two signatures. */
char *taut_signature_prefix(taut_case which, const char *signature);
bool taut_signatures_agree(taut_case which, const char *a, const char *b);

/* Adds a cause, unless one with the same condition is listed; and drops those that others imply. */
void taut_causes_add(taut_causes *causes, const taut_certificate *c);
void taut_causes_drop_implied(taut_causes *causes);
void taut_causes_sort(taut_causes *causes);

#endif
