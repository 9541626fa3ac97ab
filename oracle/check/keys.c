#include "oracle/check/keys.h"

#define KEY(name, kind, inner)                                                                     \
    {                                                                                              \
        name, TAUT_KEY_##kind, inner                                                               \
    }
#define SCALAR(name) KEY(name, SCALAR, NULL)
#define POINT(name) KEY(name, POINT, xy)
#define X_AND_Y KEY("x", COORDINATE, real), KEY("y", COORDINATE, real)
#define REMARKS KEY("degeneracies", SET, &degeneracy)
#define END SCALAR(NULL)

static const taut_key real[] = {SCALAR("approx"), SCALAR("lo"), SCALAR("hi"), SCALAR("exact"), END};
static const taut_key xy[] = {X_AND_Y, END};
static const taut_key scalar = SCALAR(""), point = POINT("");
static const taut_key bends = KEY("", BENDS, &point), line = KEY("", SET, &point);

static const taut_key of_degeneracy[] = {SCALAR("kind"),
                                         KEY("point", INDEX, NULL),
                                         KEY("pair", INDEX, NULL),
                                         KEY("center", INDEX, NULL),
                                         KEY("event", INDEX, NULL),
                                         KEY("to", INDEX, NULL),
                                         KEY("swapped", SPECIAL, NULL),
                                         POINT("s"),
                                         POINT("t"),
                                         END};
static const taut_key degeneracy = KEY("", DEGENERACY, of_degeneracy);

static const taut_key of_path[] = {KEY("length", ENCLOSURE, real), END};
static const taut_key of_root[] = {KEY("length", ENCLOSURE, real), KEY("roots", SET, &point), END};

static const taut_key of_witness[] = {SCALAR("kind"), POINT("at"), KEY("edge", SET, &point),
                                      SCALAR("edge_name"), END};
static const taut_key of_visible[] = {KEY("witness", OBJECT, of_witness), END};

static const taut_key of_far_point[] = {X_AND_Y, SCALAR("ties"), KEY("roots", SET, &point), END};
static const taut_key far_point = KEY("", POINT, of_far_point);
static const taut_key of_farthest[] = {KEY("value", ENCLOSURE, real),
                                       KEY("points", ANSWERS, &far_point),
                                       KEY("ties", SPECIAL, NULL), REMARKS, END};

static const taut_key of_pair[] = {POINT("s"), POINT("t"), SCALAR("ties"),
                                   KEY("paths", TIED_PATHS, &bends), END};
static const taut_key pair = KEY("", PAIR, of_pair);
static const taut_key of_diameter[] = {KEY("value", ENCLOSURE, real), KEY("pairs", ANSWERS, &pair),
                                       KEY("ties", SPECIAL, NULL), REMARKS, END};

static const taut_key of_target[] = {X_AND_Y, SCALAR("ties"), KEY("paths", TIED_PATHS, &bends),
                                     END};
static const taut_key target = KEY("", POINT, of_target);
static const taut_key of_one_center[] = {POINT("s"), KEY("farthest", SET, &target), END};
static const taut_key one_center = KEY("", OBJECT, of_one_center);
static const taut_key of_center[] = {KEY("value", ENCLOSURE, real),
                                     KEY("centers", ANSWERS, &one_center), REMARKS, END};

static const taut_key of_cause[] = {SCALAR("kind"),
                                    KEY("points", SET, &point),
                                    KEY("paths", SET, &bends),
                                    POINT("vertex"),
                                    KEY("lines", SET, &line),
                                    POINT("t"),
                                    END};
static const taut_key cause = KEY("", OBJECT, of_cause);
static const taut_key of_change[] = {SCALAR("part"),  SCALAR("index"), SCALAR("before"),
                                     SCALAR("after"), SCALAR("at"),    END};
static const taut_key change = KEY("", OBJECT, of_change);
static const taut_key of_event[] = {SCALAR("edge"),
                                    KEY("cells", LIST, &scalar),
                                    KEY("at", PARAMETER, real),
                                    POINT("point"),
                                    KEY("minpoly", LIST, &scalar),
                                    KEY("causes", SET, &cause),
                                    KEY("change", SET, &change),
                                    END};
static const taut_key event = KEY("", OBJECT, of_event);
static const taut_key of_cell[] = {SCALAR("edge"), KEY("sample", SAMPLE, xy), SCALAR("signature"),
                                   END};
static const taut_key cell = KEY("", OBJECT, of_cell);
static const taut_key of_events[] = {KEY("count", SPECIAL, NULL), KEY("events", ANSWERS, &event),
                                     KEY("cells", CELLS, &cell), REMARKS, END};

const taut_key *taut_keys_of(taut_query_kind kind)
{
    static const taut_key *const keys[] = {
        [TAUT_QUERY_PATH] = of_path,         [TAUT_QUERY_VISIBLE] = of_visible,
        [TAUT_QUERY_FARTHEST] = of_farthest, [TAUT_QUERY_ROOT] = of_root,
        [TAUT_QUERY_EVENTS] = of_events,     [TAUT_QUERY_DIAMETER] = of_diameter,
        [TAUT_QUERY_CENTER] = of_center};
    return keys[kind];
}

const taut_key *taut_key_find(const taut_key *members, taut_span name)
{
    for (; members->name; members++)
        if (taut_span_is(name, members->name))
            return members;
    return NULL;
}
