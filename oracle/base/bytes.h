/* taut's binary files: numbers that read the same on any machine, inside a checked file, which
 * shows that it is whole.
 *
 *   magic (8 bytes) | format version (4) | size (8) | contents | FNV-1a checksum (8)
 */
#ifndef TAUT_ORACLE_BASE_BYTES_H
#define TAUT_ORACLE_BASE_BYTES_H

#include "oracle/base/context.h"

uint64_t taut_hash(taut_span bytes);

/* Little-endian in so many bytes; as LEB128; as the 8 bytes of IEEE 754; and after their count. */
void taut_put_fixed(taut_text *out, uint64_t value, int size);
void taut_put_number(taut_text *out, uint64_t value);
void taut_put_double(taut_text *out, double value);
void taut_put_span(taut_text *out, taut_span span);
void taut_put_rational(taut_text *out, const fmpq_t value);

/* After a failure, all that is read is 0 or empty. */
typedef struct {
    const char *at, *end;
    bool has_failed;
} taut_reader;

uint64_t taut_get_fixed(taut_reader *in, int size);
uint64_t taut_get_number(taut_reader *in);
/* It fails unless the number is below the limit. */
int taut_get_below(taut_reader *in, int limit);
/* Of things that take a byte at least. */
int taut_get_count(taut_reader *in);
double taut_get_double(taut_reader *in);
taut_span taut_get_span(taut_reader *in);
/* A copy, for the caller to free. */
char *taut_get_string(taut_reader *in);
void taut_get_rational(fmpq_t value, taut_reader *in);

typedef struct {
    char magic[8];
    uint64_t version;
    const char *name, *maker; /* for messages: "index", and "taut index" */
} taut_checked_file;

void taut_checked_file_begin(taut_text *out, const taut_checked_file *file);
void taut_checked_file_end(taut_text *out);
/* Checks the magic, version, size and checksum, and sets a reader to the contents. */
taut_status taut_checked_file_open(taut_reader *in, taut_context *context,
                                   const taut_checked_file *file, taut_span bytes);

#endif
