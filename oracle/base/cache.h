/* A cache that a later folder attaches to a context or a domain. The owner knows nothing of it but
 * how to release it, so that calls between folders go in one direction only.
 *
 * The cache's struct has a taut_cache as its first member. A slot is filled once and then never
 * changes, so threads that share the owner need no lock. */
#ifndef TAUT_ORACLE_BASE_CACHE_H
#define TAUT_ORACLE_BASE_CACHE_H

#include <stdatomic.h>
#include <stddef.h>

typedef struct taut_cache {
    void (*release)(struct taut_cache *cache); /* frees the whole struct */
} taut_cache;

/* A zeroed one is empty. */
typedef struct {
    _Atomic(taut_cache *) attached;
} taut_cache_slot;

/* NULL until one is attached. */
static inline taut_cache *taut_cache_in(const taut_cache_slot *slot)
{
    return atomic_load(&((taut_cache_slot *)slot)->attached);
}

/* Gives a cache to the slot, and returns the one that the slot then holds. If another thread was
 * first, that is the other's, and this one is released. The owner may be constant, since a cache
 * changes no answer. */
static inline taut_cache *taut_cache_attach(const taut_cache_slot *slot, taut_cache *cache)
{
    taut_cache *first = NULL;
    if (atomic_compare_exchange_strong(&((taut_cache_slot *)slot)->attached, &first, cache))
        return cache;
    cache->release(cache);
    return first;
}

/* For the owner, when no other thread uses it. */
static inline void taut_cache_slot_clear(taut_cache_slot *slot)
{
    taut_cache *cache = atomic_exchange(&slot->attached, NULL);
    if (cache)
        cache->release(cache);
}

#endif
