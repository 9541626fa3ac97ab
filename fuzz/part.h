/* The report of one shard of a campaign, and that of all of them together. */
#ifndef TAUT_FUZZ_PART_H
#define TAUT_FUZZ_PART_H

#include "fuzz/report.h"

void put_part(FILE *out, const report *r, const char *format);

/* Adds the parts that the settings name to an empty report. It gives the settings the parts'
 * format, unless they have one. */
void merge_parts(report *r, settings *s);

#endif
