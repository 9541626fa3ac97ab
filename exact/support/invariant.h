/* The invariants that a proof rests on. The sanitizer build checks them, and any other compiles the
 * condition without evaluating it. A condition must change nothing, the kernel's counts included.
 */
#ifndef TAUT_EXACT_SUPPORT_INVARIANT_H
#define TAUT_EXACT_SUPPORT_INVARIANT_H

#include <stdio.h>
#include <stdlib.h>

#ifndef TAUT_CHECKS_INVARIANTS
#define TAUT_CHECKS_INVARIANTS 0
#endif

#define TAUT_INVARIANT(condition)                                                                  \
    do {                                                                                           \
        if (TAUT_CHECKS_INVARIANTS && !(condition)) {                                              \
            fprintf(stderr, "%s:%d: broken invariant: %s\n", __FILE__, __LINE__, #condition);      \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#endif
