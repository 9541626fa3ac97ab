/* Reads the closed forms that taut writes under "exact". */
#ifndef TAUT_ORACLE_IO_COMPARE_CLOSED_FORM_H
#define TAUT_ORACLE_IO_COMPARE_CLOSED_FORM_H

#include "exact/sqrt_sum.h"

/* Adds to sum the value of terms such as 1/2, 0.5, sqrt(5)/2 or 2*sqrt(1/3), joined by + and -.
 * False for any other text. */
bool taut_closed_form_read(taut_sqrt_sum *sum, taut_span text);

#endif
