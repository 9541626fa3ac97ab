/* The keys and words that taut's writers can put into JSON, read from their source.
 *
 * A writer is a file anywhere under oracle/ with a JSON key in a string. Its words are the keys and
 * string values in its strings, and each string that is one word. To those come the words of each
 * table of names, or function that returns a name, that it mentions. Definitions that are named for
 * another format are left out. */
#ifndef TAUT_TESTS_OUTPUTS_WORDS_H
#define TAUT_TESTS_OUTPUTS_WORDS_H

#include "exact/support/array.h"

typedef struct {
    const char *file; /* the writer's, without its folder */
    const char *word;
} source_word;

typedef TAUT_ARRAY(source_word) source_words;

/* Each pair once. They live until the test ends. */
source_words words_of_writers(void);

#endif
