/* What a case sees of a signature, and the causes that are listed where it changes. */
#ifndef TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CAUSES_H
#define TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CAUSES_H

#include "oracle/decomposition/certificates/certificate.h"

typedef TAUT_ARRAY(const taut_certificate *) taut_causes;

/* A copy of what a case is about in a signature of the whole map, and whether that is equal in two.
 */
char *taut_signature_part(taut_case which, const char *signature);
bool taut_signatures_agree(taut_case which, const char *a, const char *b);

/* Unless its condition is there already. */
void taut_causes_add(taut_causes *causes, const taut_certificate *c);
void taut_causes_drop_implied(taut_causes *causes);

#endif
