/* The keys of a claim in JSON that its reader has not taken: each is kept to be judged, or is a
 * warning. */
#ifndef TAUT_ORACLE_IO_READ_CLAIM_KEYS_H
#define TAUT_ORACLE_IO_READ_CLAIM_KEYS_H

#include "oracle/check/claim.h"
#include "oracle/io/read/json.h"

typedef TAUT_ARRAY(const taut_json_value *) taut_json_values;

/* taken has the values of the object's members that are read already. It fails if a key that would
 * be judged has the wrong type, or stands twice. */
taut_status taut_read_further_keys(taut_claim *claim, taut_warnings *warnings,
                                   taut_context *context, const taut_json *json,
                                   const taut_json_value *object, const taut_json_values *taken);

#endif
