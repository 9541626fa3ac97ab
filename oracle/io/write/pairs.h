/* What the formats of a list of pairs share. */
#ifndef TAUT_ORACLE_IO_WRITE_PAIRS_H
#define TAUT_ORACLE_IO_WRITE_PAIRS_H

#include "oracle/decomp/envelope/pairs.h"
#include "oracle/io/write/results.h"

/* The JSON members of the result, without its remarks. */
void taut_add_pairs_members(taut_text *out, const taut_options *options, const taut_pairs *pairs);

/* pairs_picture.c: a whole picture, and the pairs alone. */
void taut_add_pairs_picture(taut_text *out, const taut_pairs *pairs);
void taut_svg_pairs(taut_text *out, const taut_canvas *canvas, const taut_pairs *pairs);

#endif
