/* Cases on disk: a folder each, of domain.wkt, claims.jsonl and case.json. Every function dies,
 * with the file and the cause, if it cannot do its work. */
#ifndef TAUT_FUZZ_STORE_H
#define TAUT_FUZZ_STORE_H

#include "fuzz/judge.h"

/* Replaces the file only with a complete one; NULL or "-" is standard output. Frees the text. */
void write_text(const char *file, text *t);

/* A domain in any format, in the type of number that is sent. */
shape read_shape(const settings *s, const char *file);

/* Settled. Queries that the settings leave out are dropped, maybe all. */
trial read_trial(const settings *s, const char *domain_file, const char *query_file);

/* The same for a case's folder. Its rules go into the context, where the settings name none. */
trial read_case(const settings *s, const char *folder);
bool is_case(const char *folder);

/* These return the new folder's path, under parent. */
char *save_case(const settings *s, const char *parent, const trial *t, int index);
char *save_finding(const settings *s, const char *parent, const char *name, const trial *t,
                   const fault *f);

#endif
