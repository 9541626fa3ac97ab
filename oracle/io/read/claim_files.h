/* The readers of queries and claims. They fail as scanner.h says, but keep a bad row as a row. */
#ifndef TAUT_ORACLE_IO_READ_CLAIM_FILES_H
#define TAUT_ORACLE_IO_READ_CLAIM_FILES_H

#include "oracle/check/claim.h"
#include "oracle/io/read/scanner.h"

taut_status taut_read_claim_table(taut_claims *claims, taut_context *context, taut_scanner *in);
taut_status taut_read_claim_json(taut_claims *claims, taut_context *context, taut_scanner *in);

#endif
