/* taut: loads the files of one command, runs it, and turns its status into an exit code. */
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oracle/cli/commands.h"
#include "oracle/cli/output.h"

static atomic_bool interrupted;

/* The first Ctrl-C lets the work end with what it has proved. Any other signal ends it at once. */
static void on_signal(int number)
{
    if (number == SIGINT && !atomic_exchange(&interrupted, true))
        return;
    output_abandon();
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(number);
}

static bool is_interrupted(void *data)
{
    (void)data;
    return atomic_load(&interrupted);
}

static void on_out_of_memory(void)
{
    static const char message[] = "taut: undecided: out of memory\n";
    output_abandon();
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(EXIT_UNDECIDED);
}

/* A closed pipe or a file past its size limit is then an error of the write, with a message. */
static void handle_signals(void)
{
    struct sigaction ignore = {.sa_handler = SIG_IGN}, handle = {.sa_handler = on_signal};
    sigaction(SIGPIPE, &ignore, NULL);
    sigaction(SIGXFSZ, &ignore, NULL);
    sigaction(SIGINT, &handle, NULL);
    sigaction(SIGTERM, &handle, NULL);
}

static void print_note(void *data, const char *text)
{
    const job *j = data;
    if (!j->silent)
        complain("%s", text);
}

static void print_warning(void *data, const char *text)
{
    job *j = data;
    j->warnings++;
    complain("warning: %s", text);
}

/* A campaign's report is taut-fuzz's to write. That is installed beside this program. */
static int hand_over_to_fuzzer(const arguments *given, char **words)
{
    struct stat facts;
    for (int i = 0; i < given->part_count; i++)
        if (stat(given->parts[i], &facts) != 0 || !S_ISREG(facts.st_mode))
            return complain("%s: a campaign's part in a pipe is for taut-fuzz merge",
                            given->parts[i]);
    const char *slash = strrchr(words[0], '/');
    char fuzzer[PATH_MAX];
    snprintf(fuzzer, sizeof fuzzer, "%.*staut-fuzz", slash ? (int)(slash + 1 - words[0]) : 0,
             words[0]);
    words[0] = fuzzer;
    execvp(fuzzer, words);
    execvp("taut-fuzz", words);
    return complain("the parts are of a campaign, and taut-fuzz cannot be run: %s",
                    strerror(errno));
}

static taut_status load_parts(job *j)
{
    arguments *given = &j->arguments;
    taut_status status = TAUT_OK;
    j->parts = taut_parts_new();
    for (int i = 0; status == TAUT_OK && i < given->part_count; i++)
        status = taut_parts_read(j->parts, j->context, given->parts[i]);
    given->format = given->has_format ? given->format : taut_parts_format(j->parts);
    return status == TAUT_OK ? taut_parts_check(j->context, j->parts) : status;
}

static taut_status load(job *j)
{
    const arguments *given = &j->arguments;
    if (given->command == MERGE)
        return load_parts(j);
    taut_status status = TAUT_OK;
    if (given->from)
        status = taut_xy_parse(&j->from, j->context, given->from);
    if (status == TAUT_OK && given->to)
        status = taut_xy_parse(&j->to, j->context, given->to);
    if (status == TAUT_OK)
        status = taut_domain_read(&j->domain, j->context, given->domain);
    if (status == TAUT_OK && given->rows)
        status = (given->command == CHECK ? taut_claims_read
                                          : taut_queries_read)(&j->rows, j->context, given->rows);
    if (status == TAUT_OK && given->index)
        status = taut_index_read(&j->index, j->context, j->domain, given->index);
    taut_context_use_index(j->context, j->index);
    return status;
}

static int exit_code_of(const job *j, taut_status status)
{
    if (status != TAUT_OK) {
        complain("%s", taut_context_message(j->context));
        return status == TAUT_STOPPED ? EXIT_UNDECIDED : EXIT_BAD_INPUT;
    }
    if (j->tally.bad > 0)
        return EXIT_BAD_INPUT;
    if (j->tally.refuted > 0)
        return EXIT_REFUTED;
    return j->tally.undecided > 0 ? EXIT_UNDECIDED : EXIT_ANSWERED;
}

static int write_result(job *j, const char *file, taut_format format)
{
    output out;
    taut_sink sink = output_sink(&out, file, format);
    taut_status status = run_command(j, &sink);
    if (!output_finish(&out, status == TAUT_OK || status == TAUT_STOPPED))
        return complain("%s: cannot write: %s", output_name(&out), strerror(out.error));
    return exit_code_of(j, status);
}

/* Where the result itself does not end with the counts on the screen. */
static void print_tally(const job *j)
{
    const arguments *given = &j->arguments;
    taut_tally tally = j->tally;
    if (given->quiet || tally.answered + tally.refuted + tally.undecided == 0)
        return;
    const char *command =
        j->parts ? taut_parts_command(j->parts) : this_program.commands[given->command].name;
    char warnings[sizeof ", 18446744073709551615 warnings"] = "";
    if (j->warnings > 0)
        snprintf(warnings, sizeof warnings, ", %zu warning%s", j->warnings,
                 j->warnings == 1 ? "" : "s");
    if (strcmp(command, "check") == 0 && given->output)
        complain("%zu certified, %zu refuted, %zu undecided%s", tally.answered, tally.refuted,
                 tally.undecided, warnings);
    else if (strcmp(command, "path") == 0 && tally.undecided > 0)
        complain("the result is partial: %zu rows answered, %zu undecided", tally.answered,
                 tally.undecided);
}

static void print_stats(const taut_context *context)
{
    static const char *const stages[] = {"double filter", "machine integers", "Arb balls",
                                         "exact arithmetic"};
    fputs("signs decided by each stage:\n", stderr);
    for (int stage = 0; stage <= TAUT_STAGE_EXACT; stage++)
        fprintf(stderr, "  %-17s %12" PRIu64 "\n", stages[stage],
                taut_context_decisions(context, (taut_stage)stage));
}

/* Notes while loading are remarks, which --quiet drops. Those of a batch are its bad rows. */
static int run(job *j)
{
    const arguments *given = &j->arguments;
    j->silent = given->quiet;
    taut_status status = load(j);
    j->is_stopped = status == TAUT_STOPPED;
    if (j->is_stopped)
        return write_result(j, given->output, given->format);
    if (status != TAUT_OK)
        return exit_code_of(j, status);
    if (j->parts && strncmp(taut_parts_command(j->parts), "taut-fuzz ", strlen("taut-fuzz ")) == 0)
        return hand_over_to_fuzzer(given, j->words);
    j->silent = given->quiet && !j->rows && !j->parts;
    int exit_code = write_result(j, given->output, given->format);
    print_tally(j);
    if (given->stats)
        print_stats(j->context);
    if (given->stats && given->index)
        fprintf(stderr, "queries left to the search: %" PRIu64 "\n",
                taut_context_searches(j->context));
    if (given->picture && j->tally.refuted > 0) {
        j->silent = true;
        int after_picture = write_result(j, given->picture, TAUT_FORMAT_SVG);
        if (after_picture == EXIT_BAD_INPUT)
            exit_code = after_picture;
    }
    return exit_code;
}

int main(int argc, char **argv)
{
    taut_on_out_of_memory(on_out_of_memory);
    handle_signals();
    /* It lives until the exit: freeing a large domain would be a serial tail to every batch. */
    static job j;
    j.words = argv;
    j.context = taut_context_new();
    taut_context_on_note(j.context, print_note, &j);
    taut_context_on_warning(j.context, print_warning, &j);
    taut_context_on_interrupt(j.context, is_interrupted, NULL);
    taut_context_set(j.context, "threads", "0");

    int exit_code;
    if (parse_arguments(&j.arguments, &exit_code, j.context, argc, argv))
        exit_code = run(&j);
    else if (fflush(stdout) != 0)
        exit_code = complain("standard output: cannot write");
#ifdef __SANITIZE_ADDRESS__ /* FLINT tags its pointers, so its numbers would seem lost */
    taut_xy_free(j.from);
    taut_xy_free(j.to);
    taut_claims_free(j.rows);
    taut_index_free(j.index);
    taut_parts_free(j.parts);
    taut_domain_free(j.domain);
    taut_context_free(j.context);
#endif
    taut_thread_cleanup();
    return exit_code;
}
