#include "fuzz/program.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* A reply is endless once it is longer than this, plus a multiple of the request for each query. */
enum { LONGEST_REPLY = 1 << 20, REPLY_PER_REQUEST_BYTE = 8, CHUNK = 1 << 16 };
enum { POLL_MILLISECONDS = 100, GRACE_MILLISECONDS = 500 };

/* Its process group is its own, so it would outlive a fuzzer that dies. */
static pid_t running;

static void kill_running(void)
{
    if (running > 0)
        kill(-running, SIGKILL);
}

void program_init(program *p, const settings *s)
{
    *p = (program){.settings = s};
    atexit(kill_running);
}

static void start(program *p)
{
    int pipes[3][2], *ours[] = {&p->input, &p->output, &p->errors};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; i++) {
        if (pipe(pipes[i]) != 0)
            die("cannot make a pipe: %s", strerror(errno));
        *ours[i] = pipes[i][i == 0];
        fcntl(pipes[i][0], F_SETFD, FD_CLOEXEC);
        fcntl(pipes[i][1], F_SETFD, FD_CLOEXEC);
        fcntl(*ours[i], F_SETFL, O_NONBLOCK);
        posix_spawn_file_actions_adddup2(&actions, pipes[i][i != 0], i);
    }
    posix_spawnattr_t attributes;
    sigset_t usual;
    sigemptyset(&usual);
    sigaddset(&usual, SIGPIPE);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &usual);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    char **words = p->settings->program;
    int error = posix_spawnp(&p->pid, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        die("cannot start %s: %s", words[0], strerror(error));
    running = p->pid;
    for (int i = 0; i < 3; i++)
        close(pipes[i][i != 0]);
}

static void close_once(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* Keeps the end of what it writes on standard error. Returns whether anything came. */
static bool read_errors(program *p)
{
    char chunk[CHUNK];
    ssize_t got = p->errors >= 0 ? read(p->errors, chunk, sizeof chunk) : -1;
    if (got == 0)
        close_once(&p->errors);
    if (got <= 0)
        return false;
    size_t fresh = got < KEPT_ERROR_BYTES ? (size_t)got : KEPT_ERROR_BYTES;
    size_t old = strlen(p->last_errors);
    size_t kept = old + fresh > KEPT_ERROR_BYTES ? KEPT_ERROR_BYTES - fresh : old;
    memmove(p->last_errors, p->last_errors + old - kept, kept);
    for (size_t i = 0; i < fresh; i++) {
        char c = chunk[(size_t)got - fresh + i];
        p->last_errors[kept + i] = (char)(c == '\n' || (c >= ' ' && c <= '~') ? c : ' ');
    }
    p->last_errors[kept + fresh] = '\0';
    return true;
}

/* It stays a zombie, so that its process group's number is not reused before the group is killed.
 */
static bool has_ended(const program *p)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)p->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static void stop(program *p, int grace)
{
    if (p->pid == 0)
        return;
    close_once(&p->input);
    for (int waited = 0; waited < grace && !has_ended(p); waited++)
        poll(NULL, 0, !read_errors(p));
    kill(-p->pid, SIGKILL);
    kill(p->pid, SIGKILL);
    while (waitpid(p->pid, &p->wait_status, 0) < 0 && errno == EINTR)
        continue;
    read_errors(p);
    close_once(&p->output);
    close_once(&p->errors);
    running = p->pid = 0;
}

void program_stop(program *p)
{
    stop(p, 0);
}

void program_clear(program *p)
{
    stop(p, GRACE_MILLISECONDS);
    free(p->reply);
}

/* Returns whether a line is now complete. Blank lines before it are dropped. */
static bool read_reply(program *p)
{
    if (p->size + CHUNK + 1 > p->capacity) {
        p->capacity = 2 * (p->size + CHUNK);
        char *larger = realloc(p->reply, p->capacity);
        if (!larger)
            out_of_memory();
        p->reply = larger;
    }
    char *fresh = p->reply + p->size;
    ssize_t got = read(p->output, fresh, CHUNK);
    if (got == 0)
        close_once(&p->output);
    size_t size = got > 0 ? (size_t)got : 0;
    fresh[size] = '\0';
    size_t blank = p->size == 0 ? strspn(fresh, " \t\r\n") : 0;
    memmove(fresh, fresh + blank, size - blank + 1);
    p->size += size - blank;
    return memchr(fresh, '\n', size - blank) != NULL;
}

static void write_request(program *p, const char **rest, const char *end)
{
    ssize_t sent = write(p->input, *rest, (size_t)(end - *rest));
    if (sent >= 0)
        *rest += sent;
    else if (errno != EAGAIN && errno != EINTR)
        *rest = end;
}

/* Writing and reading go on together, so neither side can block the other. */
static reply_kind exchange(program *p, const char *request, int queries, double deadline)
{
    const char *end = request + strlen(request);
    size_t longest =
        LONGEST_REPLY + REPLY_PER_REQUEST_BYTE * (size_t)queries * (size_t)(end - request);
    write_request(p, &request, end);
    for (;;) {
        struct pollfd watched[] = {{request < end ? p->input : -1, POLLOUT, 0},
                                   {p->output, POLLIN, 0},
                                   {p->errors, POLLIN, 0}};
        double left = 1000 * (deadline - seconds_now());
        int ready = poll(watched, 3,
                         left < 0                   ? 0
                         : left < POLL_MILLISECONDS ? (int)left + 1
                                                    : POLL_MILLISECONDS);
        if (watched[0].revents)
            write_request(p, &request, end);
        if (watched[2].revents)
            read_errors(p);
        if (watched[1].revents && read_reply(p))
            return REPLIED;
        if (p->output < 0 || (ready == 0 && has_ended(p)))
            return CRASHED;
        if (p->size > longest || (left < 0 && p->size > CHUNK))
            return FLOODED;
        if (left < 0)
            return HUNG;
        if (must_stop(p->settings))
            return INTERRUPTED;
    }
}

reply_kind program_ask(program *p, const char *request, int queries, double timeout)
{
    double started = seconds_now();
    if (p->pid == 0)
        start(p);
    p->size = 0;
    p->last_errors[0] = '\0';
    reply_kind kind = exchange(p, request, queries, started + timeout);
    double taken = seconds_now() - started;
    if (kind == REPLIED && taken > p->slowest)
        p->slowest = taken;
    if (kind != REPLIED)
        stop(p, kind == CRASHED ? GRACE_MILLISECONDS : 0);
    return kind;
}
