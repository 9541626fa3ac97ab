/* Public maps and their published answers. These tests are skipped where the maps are absent. */
#include "tests/support/support.h"

#define IRON_HARVEST "iron-harvest/scene_mp_2p_01.mesh"

static const char *summary(const char *map, const char *claims, const char *flags)
{
    return shell("taut check '%s' '%s' %s | tail -n 1", public_file(map), public_file(claims),
                 flags)
        .out;
}

TEST(public_maps_load_with_their_listed_counts)
{
    static const char *const maps[][2] = {
        {IRON_HARVEST, "\"edges\":3452,\"holes\":228,\"components\":24,\"pinches\":53"},
        {"polyanya/arena.mesh", "\"vertices\":112,"},
        {"polyanya/arena.map", "\"vertices\":112,"},
        {"polyanya/aurora-merged.mesh", "\"vertices\":34707,"},
        {"polyanya/aurora.map", "\"vertices\":34707,"},
        {"polyanya/bad-ambig.mesh", "\"vertices\":9,"},
        {"polyanya/bad-collinear2-rot45.mesh", "\"vertices\":22,"},
        {"natural-earth/lake_victoria.geojson", "\"vertices\":2203,"},
        {"natural-earth/ocean_110m.geojson", "\"vertices\":5084,"},
        {"natural-earth/ocean_50m.geojson", "\"vertices\":58946,"},
        {"cgshop2023/maze_74_50_05_00.instance.json", "\"vertices\":60,\"edges\":60,\"holes\":13,"},
        {"cgshop2023/cheese163.instance.json", "\"vertices\":163,\"edges\":163,\"holes\":33,"},
        {"trivis-format/pol01_smoothed.txt", "\"vertices\":959,\"edges\":959,\"holes\":51,"},
        {"visilibity/example1.environment", "\"vertices\":16,"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(maps); i++)
        assert_contains(shell("taut info '%s' --format json", public_file(maps[i][0])).out,
                        maps[i][1]);
}

TEST(public_iron_harvest_costs_hold_with_pinches_blocked_only)
{
    assert_string_equal(summary(IRON_HARVEST, IRON_HARVEST ".scen", ""),
                        "2000 certified, 0 refuted, 0 undecided\n");
    assert_string_equal(summary(IRON_HARVEST, IRON_HARVEST ".scen", "--pinch open"),
                        "1124 certified, 876 refuted, 0 undecided\n");
}

TEST(public_polyanya_lengths_are_certified_and_grid_costs_refuted)
{
    assert_string_equal(summary("polyanya/arena.mesh", "polyanya/arena.euclidean.csv", ""),
                        "160 certified, 0 refuted, 0 undecided\n");
    assert_string_equal(summary("polyanya/aurora-merged.mesh", "polyanya/aurora.euclidean.csv", ""),
                        "2990 certified, 0 refuted, 0 undecided\n");
    /* The costs have six digits. Beyond that rounding, a wrong one can only be too long. */
    const char *text = shell("taut check '%s' '%s' --rel 5e-6", public_file("polyanya/arena.map"),
                             public_file("polyanya/arena.scen"))
                           .out;
    assert_contains(text, "too long");
    assert_lacks(text, "too short");
}

TEST(public_grids_and_meshes_are_the_same_domains)
{
    static const char *const pairs[][2] = {{"polyanya/arena.map", "polyanya/arena.mesh"},
                                           {"polyanya/aurora.map", "polyanya/aurora-merged.mesh"}};
    for (int i = 0; i < TAUT_COUNT_OF(pairs); i++)
        assert_int_equal(
            shell("taut convert '%s' -o a.wkt && taut convert '%s' -o b.wkt && cmp a.wkt b.wkt",
                  public_file(pairs[i][0]), public_file(pairs[i][1]))
                .exit_code,
            0);
}

TEST(public_visilibity_path_is_the_published_one)
{
    assert_contains(
        shell("taut path '%s' --from 5,1 --to 7,6", public_file("visilibity/test2.environment"))
            .out,
        "(5, 1) (6, 4) (7, 6)\n");
}
