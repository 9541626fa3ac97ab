/* Writes the signature of the static map of many sources for the campaign, one to a line.
 *
 *   map-signatures DOMAIN open|blocked b|p <SOURCES
 *
 * Each source is a line X,Y. The exit code is 2 for input that cannot be used, and 3 if a map is
 * undecided. */
#include "oracle/taut.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 };

static taut_status write_signature(taut_context *context, const taut_domain *domain,
                                   const char *source, taut_targets targets)
{
    taut_xy *s = NULL;
    taut_map *map = NULL;
    taut_status status = taut_xy_parse(&s, context, source);
    if (status == TAUT_OK)
        status = taut_map_find(&map, context, domain, s, targets);
    if (status == TAUT_OK)
        puts(taut_map_signature(map));
    taut_map_free(map);
    taut_xy_free(s);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("usage: map-signatures DOMAIN open|blocked b|p <SOURCES\n", stderr);
        return EXIT_BAD_INPUT;
    }
    taut_context *context = taut_context_new();
    taut_domain *domain = NULL;
    taut_status status = taut_context_set(context, "pinch", argv[2]);
    if (status == TAUT_OK)
        status = taut_domain_read(&domain, context, argv[1]);
    char *line = NULL;
    for (size_t size = 0; status == TAUT_OK && getline(&line, &size, stdin) > 0;) {
        line[strcspn(line, "\n")] = '\0';
        status = write_signature(context, domain, line,
                                 *argv[3] == 'b' ? TAUT_TARGETS_BOUNDARY : TAUT_TARGETS_DOMAIN);
    }
    if (status != TAUT_OK)
        fprintf(stderr, "map-signatures: %s\n", taut_context_message(context));
    free(line);
    taut_domain_free(domain);
    taut_context_free(context);
    return status == TAUT_OK ? 0 : status == TAUT_STOPPED ? EXIT_UNDECIDED : EXIT_BAD_INPUT;
}
