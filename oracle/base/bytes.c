#include "oracle/base/bytes.h"

#include <inttypes.h>
#include <string.h>

/* Every later version keeps this header and the checksum as they are. */
enum { VERSION_AT = 8, SIZE_AT = 12, HEAD_SIZE = 20, CHECKSUM_SIZE = 8 };

/* FNV-1a. Each step is a bijection of the state, so a change of one byte always shows. */
uint64_t taut_hash(taut_span bytes)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < bytes.size; i++)
        hash = (hash ^ (unsigned char)bytes.at[i]) * 0x100000001b3U;
    return hash;
}

static void set_fixed(char *at, uint64_t value, int size)
{
    for (int i = 0; i < size; i++)
        at[i] = (char)(value >> 8 * i);
}

void taut_put_fixed(taut_text *out, uint64_t value, int size)
{
    char bytes[sizeof value];
    set_fixed(bytes, value, size);
    taut_text_add_bytes(out, bytes, (size_t)size);
}

void taut_put_number(taut_text *out, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        taut_text_add_char(out, (char)(value | 0x80));
    taut_text_add_char(out, (char)value);
}

void taut_put_double(taut_text *out, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    taut_put_fixed(out, bits, sizeof bits);
}

void taut_put_span(taut_text *out, taut_span span)
{
    taut_put_number(out, span.size);
    taut_text_add_bytes(out, span.at, span.size);
}

void taut_put_rational(taut_text *out, const fmpq_t value)
{
    taut_text digits = {0};
    taut_rational_add_quotient(&digits, value);
    taut_put_span(out, taut_text_span(&digits));
    taut_text_clear(&digits);
}

/* NULL if there are not so many. */
static const char *take(taut_reader *in, uint64_t size)
{
    in->has_failed = in->has_failed || size > (uint64_t)(in->end - in->at);
    if (in->has_failed)
        return NULL;
    in->at += size;
    return in->at - size;
}

uint64_t taut_get_fixed(taut_reader *in, int size)
{
    const char *at = take(in, (uint64_t)size);
    uint64_t value = 0;
    while (at && size-- > 0)
        value = value << 8 | (unsigned char)at[size];
    return value;
}

uint64_t taut_get_number(taut_reader *in)
{
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && !in->has_failed; shift += 7) {
        uint64_t byte = taut_get_fixed(in, 1);
        value |= (byte & 0x7f) << shift;
        if (byte < 0x80 && !in->has_failed)
            return value;
    }
    in->has_failed = true;
    return 0;
}

int taut_get_below(taut_reader *in, int limit)
{
    uint64_t value = taut_get_number(in);
    in->has_failed = in->has_failed || value >= (uint64_t)FLINT_MAX(limit, 0);
    return in->has_failed ? 0 : (int)value;
}

int taut_get_count(taut_reader *in)
{
    return taut_get_below(in, (int)FLINT_MIN(in->end - in->at, INT_MAX / 2));
}

double taut_get_double(taut_reader *in)
{
    double value;
    uint64_t bits = taut_get_fixed(in, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    return value;
}

taut_span taut_get_span(taut_reader *in)
{
    uint64_t size = taut_get_number(in);
    const char *at = take(in, size);
    return at ? (taut_span){at, size} : taut_span_of("");
}

char *taut_get_string(taut_reader *in)
{
    taut_span span = taut_get_span(in);
    taut_text text = {0};
    taut_text_add_bytes(&text, span.at, span.size);
    return taut_text_take(&text);
}

void taut_get_rational(fmpq_t value, taut_reader *in)
{
    char *digits = taut_get_string(in);
    in->has_failed =
        in->has_failed || fmpq_set_str(value, digits, 10) != 0 || fmpz_sgn(fmpq_denref(value)) <= 0;
    if (in->has_failed)
        fmpq_zero(value);
    fmpq_canonicalise(value);
    free(digits);
}

void taut_checked_file_begin(taut_text *out, const taut_checked_file *file)
{
    taut_text_add_bytes(out, file->magic, sizeof file->magic);
    taut_put_fixed(out, file->version, SIZE_AT - VERSION_AT);
    taut_put_fixed(out, 0, HEAD_SIZE - SIZE_AT);
}

void taut_checked_file_end(taut_text *out)
{
    set_fixed(out->at + SIZE_AT, out->size + CHECKSUM_SIZE, HEAD_SIZE - SIZE_AT);
    taut_put_fixed(out, taut_hash(taut_text_span(out)), CHECKSUM_SIZE);
}

#define REFUSE(...) TAUT_FAIL(context, TAUT_BAD_INPUT, __VA_ARGS__)

taut_status taut_checked_file_open(taut_reader *in, taut_context *context,
                                   const taut_checked_file *file, taut_span bytes)
{
    if (bytes.size == 0 ||
        memcmp(bytes.at, file->magic, FLINT_MIN(bytes.size, sizeof file->magic)) != 0)
        return REFUSE("%s no %s; %s writes one",
                      bytes.size ? "this is" : "the file is empty, and so", file->name,
                      file->maker);
    if (bytes.size < HEAD_SIZE + CHECKSUM_SIZE)
        return REFUSE("the %s is cut short: it ends within its header", file->name);
    *in = (taut_reader){bytes.at + VERSION_AT, bytes.at + bytes.size - CHECKSUM_SIZE, false};
    uint64_t version = taut_get_fixed(in, SIZE_AT - VERSION_AT),
             size = taut_get_fixed(in, HEAD_SIZE - SIZE_AT);
    if (version > file->version)
        return REFUSE("the %s has format version %" PRIu64
                      ", which is newer than this taut's %" PRIu64
                      "; upgrade taut, or write the %s again",
                      file->name, version, file->version, file->name);
    if (size != bytes.size)
        return REFUSE("the %s is %s: it has %zu bytes, and its header says %" PRIu64, file->name,
                      size > bytes.size ? "cut short" : "altered", bytes.size, size);
    taut_reader tail = {in->end, in->end + CHECKSUM_SIZE, false};
    if (taut_hash(taut_span_between(bytes.at, in->end)) != taut_get_fixed(&tail, CHECKSUM_SIZE))
        return REFUSE("the %s is altered or damaged: its checksum does not match", file->name);
    return version ? TAUT_OK
                   : REFUSE("the %s is damaged: there is no format version 0", file->name);
}
