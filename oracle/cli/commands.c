#include "oracle/cli/commands.h"

#include <time.h>
#include <unistd.h>

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* By the rate since the first report of the same count. */
static void print_time_left(const taut_progress *progress)
{
    static struct {
        size_t done, total;
        double at;
    } first;
    if (progress->total != first.total || progress->done < first.done) {
        first.done = progress->done;
        first.total = progress->total;
        first.at = seconds_now();
    }
    if (progress->done <= first.done || progress->done >= progress->total)
        return;
    double left = (seconds_now() - first.at) * (double)(progress->total - progress->done) /
                  (double)(progress->done - first.done);
    fprintf(stderr, left < 100 ? "; about %.0f s left" : "; about %.0f min left",
            left < 100 ? left : left / 60);
}

/* One line that is written over, and wiped before anything else is printed. */
static void print_progress(void *data, const taut_progress *progress)
{
    (void)data;
    fprintf(stderr, "\r\033[K%zu", progress->done);
    if (progress->total > 0)
        fprintf(stderr, " of %zu", progress->total);
    fprintf(stderr, " %s", progress->what);
    print_time_left(progress);
    if (progress->high > 0)
        fprintf(stderr, "; the value is between %.17g and %.17g", progress->low, progress->high);
    fputc('\r', stderr);
}

static bool shows_progress(const job *j)
{
    return !j->arguments.quiet && isatty(STDERR_FILENO);
}

static void begin_progress(const job *j)
{
    taut_context_on_progress(j->context, shows_progress(j) ? print_progress : NULL, NULL);
}

static taut_status end_progress(const job *j, taut_status status)
{
    if (shows_progress(j))
        fputs("\033[K", stderr);
    return status;
}

/* For a result that is all or nothing. */
static taut_status mark_if_stopped(const taut_sink *sink, taut_status status)
{
    static const char partial[] = "{\"partial\":true,\"undecided\":[{\"kind\":\"stopped\"}]}\n";
    if (status == TAUT_STOPPED && sink->format == TAUT_FORMAT_JSON)
        sink->write(sink->data, partial, sizeof partial - 1);
    return status;
}

static taut_status run_map(job *j, const taut_sink *sink)
{
    taut_map *map = NULL;
    taut_status status = mark_if_stopped(
        sink, taut_map_find(&map, j->context, j->domain, j->from, j->arguments.targets));
    if (status == TAUT_OK)
        status = taut_write_map(sink, j->context, map);
    taut_map_free(map);
    return status;
}

static taut_status run_farthest(job *j, const taut_sink *sink)
{
    taut_farthest *farthest = NULL;
    taut_status status = mark_if_stopped(
        sink, taut_farthest_find(&farthest, j->context, j->domain, j->from, j->arguments.targets));
    if (status == TAUT_OK)
        status = taut_write_farthest(sink, j->context, farthest);
    taut_farthest_free(farthest);
    return status;
}

static taut_status run_decompose(job *j, const taut_sink *sink)
{
    taut_decomposition *decomposition = NULL;
    begin_progress(j);
    taut_status status = end_progress(
        j, taut_decomposition_find(&decomposition, j->context, j->domain, j->arguments.which));
    if (status == TAUT_OK)
        status = taut_write_decomposition(sink, j->context, decomposition);
    taut_decomposition_free(decomposition);
    return status;
}

static taut_status run_pairs(job *j, const taut_sink *sink)
{
    command_kind command = j->arguments.command;
    taut_pairs *pairs = NULL;
    begin_progress(j);
    taut_status status = end_progress(j, (command == ENVELOPE   ? taut_envelope_find
                                          : command == DIAMETER ? taut_diameter_find
                                                                : taut_center_find)(
                                             &pairs, j->context, j->domain, j->arguments.which));
    if (status == TAUT_OK)
        status = taut_write_pairs(sink, j->context, pairs);
    taut_pairs_free(pairs);
    return status;
}

static taut_status run_index(job *j, const taut_sink *sink)
{
    begin_progress(j);
    taut_status status =
        end_progress(j, taut_index_build(&j->index, j->context, j->domain, j->arguments.which));
    return status == TAUT_OK ? taut_write_index(sink, j->context, j->index) : status;
}

static taut_status run_path(job *j, const taut_sink *sink)
{
    if (j->rows)
        return taut_batch_paths(&j->tally, sink, j->context, j->domain, j->rows);
    taut_path *path = NULL;
    taut_status status =
        mark_if_stopped(sink, taut_path_find(&path, j->context, j->domain, j->from, j->to));
    if (status == TAUT_OK)
        status = taut_write_path(sink, j->context, path);
    taut_path_free(path);
    return status;
}

static taut_status run_visible(job *j, const taut_sink *sink)
{
    if (j->to)
        return taut_write_visible(sink, j->context, j->domain, j->from, j->to);
    taut_view *view = NULL;
    taut_status status = taut_view_find(&view, j->context, j->domain, j->from);
    if (status == TAUT_OK)
        status = taut_write_view(sink, j->context, view);
    taut_view_free(view);
    return status;
}

taut_status run_command(job *j, const taut_sink *sink)
{
    bool writes_answers =
        !j->arguments.is_shard && j->arguments.command != INDEX && j->arguments.command != CONVERT;
    if (j->is_stopped)
        return writes_answers ? mark_if_stopped(sink, TAUT_STOPPED) : TAUT_STOPPED;
    switch (j->arguments.command) {
    case PATH:
        return run_path(j, sink);
    case VISIBLE:
        return run_visible(j, sink);
    case CHECK:
        return taut_batch_check(&j->tally, sink, j->context, j->domain, j->rows);
    case MAP:
        return run_map(j, sink);
    case FARTHEST:
        return run_farthest(j, sink);
    case DECOMPOSE:
        return run_decompose(j, sink);
    case ENVELOPE:
    case DIAMETER:
    case CENTER:
        return run_pairs(j, sink);
    case INDEX:
        return run_index(j, sink);
    case MERGE:
        begin_progress(j);
        return end_progress(j, taut_merge(&j->tally, sink, j->context, j->parts));
    case CONVERT:
        return taut_write_domain(sink, j->context, j->domain);
    default:
        return taut_write_info(sink, j->context, j->domain);
    }
}
