#include "algebra/factoring.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "exact/support/memory.h"
#include "exact/support/stop.h"

/* Up to so many bits in all coefficients, factoring takes milliseconds. */
enum { QUICK_BITS = 1 << 16, NANOSECONDS_BETWEEN_POLLS = 500000 };

/* Whichever of the two threads leaves it last frees it. */
typedef struct {
    fmpz_poly_t polynomial;
    fmpz_poly_factor_t factors;
    atomic_bool is_done;
    atomic_int users;
} factoring;

static void leave(factoring *job)
{
    if (atomic_fetch_sub(&job->users, 1) > 1)
        return;
    fmpz_poly_clear(job->polynomial);
    fmpz_poly_factor_clear(job->factors);
    free(job);
}

static void *factor_apart(void *data)
{
    factoring *job = data;
    fmpz_poly_factor(job->factors, job->polynomial);
    atomic_store(&job->is_done, true);
    leave(job);
    flint_cleanup();
    return NULL;
}

static bool wait_for(fmpz_poly_factor_t factors, factoring *job, pthread_t thread)
{
    while (!atomic_load(&job->is_done)) {
        if (taut_should_stop()) {
            pthread_detach(thread);
            return false;
        }
        nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_BETWEEN_POLLS}, NULL);
    }
    pthread_join(thread, NULL);
    fmpz_poly_factor_set(factors, job->factors);
    return true;
}

bool taut_factor(fmpz_poly_factor_t factors, const fmpz_poly_t polynomial)
{
    if (polynomial->length * FLINT_ABS(fmpz_poly_max_bits(polynomial)) <= QUICK_BITS) {
        fmpz_poly_factor(factors, polynomial);
        return true;
    }
    factoring *job = TAUT_NEW(factoring, 1);
    fmpz_poly_init(job->polynomial);
    fmpz_poly_set(job->polynomial, polynomial);
    fmpz_poly_factor_init(job->factors);
    atomic_init(&job->users, 2);
    pthread_t thread;
    bool is_done = true;
    if (pthread_create(&thread, NULL, factor_apart, job) == 0) {
        is_done = wait_for(factors, job, thread);
    } else {
        atomic_store(&job->users, 1);
        fmpz_poly_factor(factors, polynomial);
    }
    leave(job);
    return is_done;
}
