#include "oracle/api/system.h"

enum { MOST_EQUATIONS = 256, MOST_BENDS = 1 << 20 };

taut_system *taut_system_new(void)
{
    return TAUT_NEW(taut_system, 1);
}

void taut_system_free(taut_system *system)
{
    if (!system)
        return;
    for (int i = 0; i < system->paths.count; i++)
        fmpq_clear(&system->paths.at[i].extra);
    TAUT_RELEASE(&system->paths);
    TAUT_RELEASE(&system->lines);
    taut_xys_clear(&system->points);
    free(system);
}

static taut_run add_points(taut_xys *points, const taut_xy *const *xys, int count)
{
    for (int i = 0; i < count; i++)
        taut_xy_set(taut_xys_extend(points), xys[i]);
    return (taut_run){points->count - count, count};
}

static taut_status require_end(taut_context *context, taut_system_end end, const taut_xy *a)
{
    if ((unsigned)end > TAUT_END_T)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "an end is TAUT_END_S or TAUT_END_T");
    return a ? TAUT_OK : TAUT_FAIL(context, TAUT_BAD_INPUT, "the first point is missing");
}

static taut_status require_room(taut_context *context, const taut_system *system)
{
    if (system->paths.count + system->lines.count < MOST_EQUATIONS)
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_BAD_INPUT, "a system has at most %d paths and lines",
                     MOST_EQUATIONS);
}

taut_status taut_system_place(taut_system *system, taut_context *context, taut_system_end end,
                              taut_range range, const taut_xy *a, const taut_xy *b)
{
    TAUT_CALL(context);
    TAUT_TRY(require_end(context, end, a));
    if ((unsigned)range > TAUT_IN_BOX)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no such range");
    if (range == TAUT_ON_SEGMENT && (!b || taut_xy_equal(a, b)))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a segment needs two different ends");
    if (range == TAUT_IN_BOX && (!b || fmpq_equal(&a->x, &b->x) || fmpq_equal(&a->y, &b->y)))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a box needs corners that differ in x and in y");
    system->ends[end].range = range;
    if (range != TAUT_IN_BOX) {
        system->ends[end].corners =
            add_points(&system->points, (const taut_xy *[]){a, b}, (int)range + 1);
        return TAUT_OK;
    }
    const taut_xy along = {b->x, a->y}, up = {a->x, b->y}; /* borrowed */
    system->ends[end].corners = add_points(&system->points, (const taut_xy *[]){a, &along, &up}, 3);
    return TAUT_OK;
}

taut_status taut_state_path(taut_stated_path *path, taut_xys *points, taut_context *context,
                            const taut_xy *const *bends, size_t count, const char *extra)
{
    fmpq_init(&path->extra);
    if (count > MOST_BENDS)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a path has at most %d bends", MOST_BENDS);
    for (size_t i = 0; i < count; i++)
        if (!bends || !bends[i])
            return TAUT_FAIL(context, TAUT_BAD_INPUT, "bend %zu of the path is missing", i);
    if (extra)
        TAUT_TRY(taut_read_number(&path->extra, context, taut_span_of(extra), TAUT_AS_WRITTEN));
    path->bends = add_points(points, bends, (int)count);
    return TAUT_OK;
}

taut_status taut_system_add_path(taut_system *system, taut_context *context,
                                 const taut_xy *const *bends, size_t count, const char *extra)
{
    TAUT_CALL(context);
    TAUT_TRY(require_room(context, system));
    taut_stated_path path;
    taut_status status = taut_state_path(&path, &system->points, context, bends, count, extra);
    if (status == TAUT_OK)
        TAUT_PUSH(&system->paths, path);
    else
        fmpq_clear(&path.extra);
    return status;
}

taut_status taut_system_add_line(taut_system *system, taut_context *context, taut_system_end end,
                                 const taut_xy *a, const taut_xy *b)
{
    TAUT_CALL(context);
    TAUT_TRY(require_end(context, end, a));
    TAUT_TRY(require_room(context, system));
    if (b && taut_xy_equal(a, b))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a line needs two different points");
    taut_run points = add_points(&system->points, (const taut_xy *[]){a, b}, b ? 2 : 1);
    TAUT_PUSH(&system->lines, (taut_stated_line){end, points});
    return TAUT_OK;
}
