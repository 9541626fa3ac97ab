ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -I$(top_srcdir) -D_XOPEN_SOURCE=700
# No errno from sqrt lets it be one instruction; it changes no result.
AM_CFLAGS = -std=c11 -Wall -Wextra $(FMPQ_CFLAGS) -pthread -fvisibility=hidden -fno-math-errno

# libtaut is libcore with only taut.h exported. The tests link libcore, to reach the rest.
lib_LTLIBRARIES = libtaut.la
noinst_LTLIBRARIES = libcore.la
include_HEADERS = oracle/taut.h

# Both libraries are made of libcore's position-independent objects, so it needs no others.
AM_LIBTOOLFLAGS = --tag=disable-static
libtaut_la_LIBTOOLFLAGS =
libtaut_la_SOURCES =
libtaut_la_LIBADD = libcore.la
libtaut_la_LDFLAGS = -version-info 1:0:0 -no-undefined

libcore_la_SOURCES = \
	algebra/definite.c algebra/derivative.c algebra/elimination.c algebra/equations.c \
	algebra/equations.h algebra/function.c algebra/function.h algebra/guess.c \
	algebra/guess.h algebra/identity.c algebra/isolation.c algebra/krawczyk.c \
	algebra/radicals.c algebra/restriction.c algebra/ring.c algebra/ring.h algebra/root.c \
	algebra/root.h algebra/series.c algebra/series.h \
	algebra/sign.c algebra/solver.c algebra/solver.h \
	algebra/ties.c algebra/ties.h algebra/zero.c algebra/zero.h \
	exact/arithmetic.h exact/closed_form.c exact/decimal.c exact/decimal.h exact/rational.c \
	exact/rational.h exact/root_sum.c exact/root_sum.h exact/rounder.c exact/rounder.h \
	exact/tower.c exact/tower.h exact/tower_base.c \
	exact/support/array.h exact/support/heap.h exact/support/memory.c \
	exact/support/memory.h exact/support/random.h exact/support/sets.h exact/support/sort.c \
	exact/support/sort.h exact/support/table.c exact/support/table.h exact/support/text.c \
	exact/support/text.h \
	filters/ball.h filters/evaluation.c filters/expression.c filters/expression.h \
	filters/implicit.c filters/implicit.h filters/kernel.h filters/length.c \
	filters/length.h \
	filters/long_length.c filters/long_length.h filters/point.c filters/point.h filters/predicates.c \
	filters/predicates.h \
	oracle/bytes.c oracle/bytes.h oracle/context.c oracle/context.h oracle/options.c \
	oracle/parallel.c oracle/parallel.h oracle/real.c oracle/real.h oracle/system.c \
	oracle/system.h oracle/system_roots.c oracle/taut.h oracle/xy.c oracle/xy.h \
	oracle/check/check.c oracle/check/claim.c oracle/check/claim.h oracle/check/events.c \
	oracle/check/farthest.c oracle/check/optimum.c oracle/check/snap.c oracle/check/snap.h \
	oracle/check/tolerance.c oracle/check/verdict.c oracle/check/verdict.h \
	oracle/decomp/access.c oracle/decomp/causes.c oracle/decomp/certificate.c \
	oracle/decomp/certificate.h oracle/decomp/change.c oracle/decomp/condition.c \
	oracle/decomp/condition.h oracle/decomp/decomposition.c oracle/decomp/decomposition.h \
	oracle/decomp/event.c oracle/decomp/position.c oracle/decomp/position.h \
	oracle/decomp/stretch.c oracle/decomp/stretch.h oracle/decomp/sweep.c \
	oracle/decomp/envelope/atlas.c oracle/decomp/envelope/atlas.h \
	oracle/decomp/envelope/block.c oracle/decomp/envelope/block.h \
	oracle/decomp/envelope/catch.c oracle/decomp/envelope/edges.c \
	oracle/decomp/envelope/edges.h oracle/decomp/envelope/envelope.c \
	oracle/decomp/envelope/game.c oracle/decomp/envelope/game.h \
	oracle/decomp/envelope/hunt.c oracle/decomp/envelope/hunt.h \
	oracle/decomp/envelope/joins.c oracle/decomp/envelope/ledger.c \
	oracle/decomp/envelope/listing.c oracle/decomp/envelope/pair.c \
	oracle/decomp/envelope/pair.h oracle/decomp/envelope/pairs.c \
	oracle/decomp/envelope/pairs.h oracle/decomp/envelope/passages.c \
	oracle/decomp/envelope/problem.c oracle/decomp/envelope/problem.h \
	oracle/decomp/envelope/ties.c oracle/decomp/envelope/tile.c \
	oracle/decomp/envelope/tile.h oracle/decomp/envelope/value.c \
	oracle/decomp/plane/access.c oracle/decomp/plane/along.c oracle/decomp/plane/along.h \
	oracle/decomp/plane/arms.c \
	oracle/decomp/plane/assembly.c oracle/decomp/plane/chart.c \
	oracle/decomp/plane/chart.h oracle/decomp/plane/contact.c oracle/decomp/plane/contact.h \
	oracle/decomp/plane/fence.c oracle/decomp/plane/fence.h oracle/decomp/plane/junction.c \
	oracle/decomp/plane/junction.h oracle/decomp/plane/location.c \
	oracle/decomp/plane/locus.c oracle/decomp/plane/locus.h oracle/decomp/plane/meeting.c \
	oracle/decomp/plane/meeting.h oracle/decomp/plane/plot.c oracle/decomp/plane/plot.h \
	oracle/decomp/plane/points.c oracle/decomp/plane/rays.c \
	oracle/decomp/plane/regions.c oracle/decomp/plane/settle.c \
	oracle/decomp/plane/sketch.c oracle/decomp/plane/subdivision.c \
	oracle/decomp/plane/subdivision.h \
	oracle/domain/arrangement.c oracle/domain/arrangement.h oracle/domain/boundary.c \
	oracle/domain/boundary.h oracle/domain/box.c oracle/domain/box.h \
	oracle/domain/component.c oracle/domain/component.h oracle/domain/delaunay.c \
	oracle/domain/domain.c oracle/domain/domain.h oracle/domain/frame.c \
	oracle/domain/frame.h oracle/domain/locate.c oracle/domain/locate.h \
	oracle/domain/numbering.c oracle/domain/outline.c oracle/domain/outline.h \
	oracle/domain/rings.c oracle/domain/sweep_line.c oracle/domain/sweep_line.h \
	oracle/domain/topology.c oracle/domain/triangulation.c oracle/domain/triangulation.h \
	oracle/extremes/by_decomposition.c oracle/extremes/center.c oracle/extremes/diameter.c \
	oracle/extremes/district.c oracle/extremes/district.h oracle/extremes/eccentricity.c \
	oracle/extremes/extremes.h oracle/extremes/peaks.c oracle/extremes/peaks.h \
	oracle/extremes/survey.c oracle/extremes/survey.h \
	oracle/index/answer.c oracle/index/build.c oracle/index/build.h \
	oracle/index/candidates.c oracle/index/ceilings.c \
	oracle/index/cuts.c oracle/index/face.c oracle/index/fences.c oracle/index/file.c \
	oracle/index/form.c oracle/index/form.h oracle/index/index.h oracle/index/inside.c \
	oracle/index/lengths.c oracle/index/load.c oracle/index/marks.c oracle/index/records.c \
	oracle/index/records.h oracle/index/shortlist.c oracle/index/shortlist.h \
	oracle/index/shortlist_file.c oracle/index/source.c oracle/index/store.c oracle/index/wall.c \
	oracle/io/batch.c oracle/io/batch.h oracle/io/batch_check.c oracle/io/batch_paths.c \
	oracle/io/index_file.c \
	oracle/io/parts/events.c oracle/io/parts/job.c oracle/io/parts/overlay.c \
	oracle/io/parts/parts.c oracle/io/parts/parts.h oracle/io/parts/plots.c \
	oracle/io/parts/rows.c oracle/io/parts/vertices.c \
	oracle/io/read/claim_files.c oracle/io/read/claim_files.h oracle/io/read/claim_json.c \
	oracle/io/read/claim_table.c oracle/io/read/columns.c oracle/io/read/columns.h \
	oracle/io/read/domain_file.c oracle/io/read/formats.h oracle/io/read/grid.c \
	oracle/io/read/json.c oracle/io/read/json.h oracle/io/read/json_domain.c \
	oracle/io/read/mesh.c oracle/io/read/point_lists.c oracle/io/read/record.c \
	oracle/io/read/record.h oracle/io/read/scanner.c oracle/io/read/scanner.h \
	oracle/io/read/source.c oracle/io/read/source.h oracle/io/read/wkt.c \
	oracle/io/read/wkt_table.c \
	oracle/io/write/canvas.c oracle/io/write/canvas.h oracle/io/write/decomposition.c \
	oracle/io/write/decomposition.h oracle/io/write/decomposition_picture.c \
	oracle/io/write/domain.c oracle/io/write/info.c oracle/io/write/junit.c \
	oracle/io/write/map.c oracle/io/write/map_geojson.c oracle/io/write/map_picture.c \
	oracle/io/write/maps.h oracle/io/write/pairs.c oracle/io/write/pairs.h \
	oracle/io/write/pairs_picture.c oracle/io/write/path.c oracle/io/write/position.c \
	oracle/io/write/results.h oracle/io/write/subdivision.c oracle/io/write/subdivision.h \
	oracle/io/write/subdivision_geojson.c oracle/io/write/subdivision_picture.c \
	oracle/io/write/values.c oracle/io/write/values.h oracle/io/write/verdict.c \
	oracle/io/write/verdict_domain.c oracle/io/write/verdict_picture.c \
	oracle/io/write/visibility.c \
	oracle/map/access.c oracle/map/cells.c oracle/map/degeneracies.c oracle/map/faces.c \
	oracle/map/faces.h oracle/map/farthest.c oracle/map/farthest.h oracle/map/funnels.c \
	oracle/map/funnels.h oracle/map/hull.c oracle/map/location.c oracle/map/map.c \
	oracle/map/map.h oracle/map/points.c oracle/map/replay.c oracle/map/replay.h \
	oracle/map/rivals.c oracle/map/roots.c oracle/map/signature.c oracle/map/sketch.c \
	oracle/map/sketch.h oracle/map/spot.c oracle/map/spot.h oracle/map/steps.c \
	oracle/map/trace.c oracle/map/trace.h oracle/map/tree.c oracle/map/tree.h \
	oracle/paths/expansion.c oracle/paths/expansion.h oracle/paths/graph.c \
	oracle/paths/graph.h oracle/paths/labels.c oracle/paths/labels.h \
	oracle/paths/landmarks.c oracle/paths/landmarks.h oracle/paths/path.c \
	oracle/paths/path.h oracle/paths/query.c oracle/paths/query.h oracle/paths/route.c \
	oracle/paths/route.h oracle/paths/search.c oracle/paths/search.h oracle/paths/view.c \
	oracle/paths/view.h oracle/paths/walk.c oracle/paths/walk.h

bin_PROGRAMS = taut taut-fuzz
taut_fuzz_LDADD = libtaut.la
taut_fuzz_SOURCES = \
	fuzz/aim.c fuzz/aim.h fuzz/answers.c fuzz/answers.h fuzz/base.c fuzz/base.h \
	fuzz/generator.c fuzz/generator.h fuzz/judge.c fuzz/judge.h fuzz/main.c fuzz/part.c \
	fuzz/part.h fuzz/program.c fuzz/program.h fuzz/report.c fuzz/report.h fuzz/settings.c \
	fuzz/settings.h fuzz/shape.c fuzz/shape.h fuzz/shape_text.c fuzz/shrink.c fuzz/shrink.h \
	fuzz/store.c fuzz/store.h fuzz/trial.c fuzz/trial.h \
	fuzz/families/corridors.c fuzz/families/families.c fuzz/families/families.h \
	fuzz/families/holes.c fuzz/families/inner.c fuzz/families/moves.c \
	fuzz/families/mutations.c \
	oracle/cli/output.c oracle/cli/output.h oracle/cli/syntax.c oracle/cli/syntax.h

taut_LDADD = libtaut.la
taut_SOURCES = \
	oracle/cli/arguments.c oracle/cli/arguments.h oracle/cli/commands.c \
	oracle/cli/commands.h oracle/cli/main.c oracle/cli/output.c oracle/cli/output.h \
	oracle/cli/syntax.c oracle/cli/syntax.h oracle/cli/usage.c

check_LTLIBRARIES = libreference.la
libreference_la_SOURCES = \
	tests/reference/boundary.c tests/reference/domain.h tests/reference/plane.c \
	tests/reference/plane.h tests/reference/read.c tests/reference/reference.c \
	tests/reference/reference.h tests/reference/shape.c tests/reference/shape.h \
	tests/reference/sight.c tests/reference/support.h

check_PROGRAMS = tests/run-tests tests/reference-adapter tests/planted-finder \
	tests/index-queries
tests_index_queries_SOURCES = tests/bench/index_queries.c
tests_index_queries_LDADD = libtaut.la
tests_planted_finder_SOURCES = tests/planted/finder.c
tests_reference_adapter_SOURCES = tests/reference/adapter.c
tests_reference_adapter_LDADD = libreference.la
tests_run_tests_LDADD = libcore.la libreference.la -lcmocka
tests_run_tests_SOURCES = \
	tests/aims.c tests/aims.h tests/decompositions.c tests/decompositions.h tests/files.c \
	tests/main.c tests/pairs.c tests/pairs.h tests/scenes.c tests/scenes.h tests/support.c \
	tests/support.h tests/test_check.c tests/test_claim_files.c tests/test_cli.c \
	tests/test_decomposition_output.c tests/test_decompositions.c \
	tests/test_domain_claims.c tests/test_domain_files.c tests/test_domains.c \
	tests/test_envelope.c tests/test_event_places.c tests/test_extreme_properties.c \
	tests/test_extremes.c tests/test_fallbacks.c tests/test_filters.c tests/test_fuzz.c \
	tests/test_index.c tests/test_index_files.c tests/test_manual.c \
	tests/test_map_properties.c tests/test_maps.c tests/test_numbers.c tests/test_paths.c \
	tests/test_properties.c tests/test_public_maps.c tests/test_root_sums.c \
	tests/test_shards.c tests/test_subdivision_output.c tests/test_subdivisions.c \
	tests/test_systems.c tests/test_threads.c tests/test_zeros.c

TESTS = tests/run-tests

.PHONY: test-programs
test-programs: $(bin_PROGRAMS) $(check_PROGRAMS)

EXTRA_DIST = dev docs oracle/taut.symbols oracle/cli/manual.awk tests/bench tests/data
EXTRA_DIST += tests/flips.py tests/installed.sh
EXTRA_DIST += fuzz/adapters fuzz/targets/seeds fuzz/targets/words.dict

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = taut.pc
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = oracle/cli/completion/taut
dist_doc_DATA = README.md LICENSE

# The pages are made of the programs' own help.
man1_MANS = taut.1 taut-fuzz.1
CLEANFILES = $(man1_MANS)
taut.1: taut$(EXEEXT) oracle/cli/manual.awk
taut-fuzz.1: taut-fuzz$(EXEEXT) oracle/cli/manual.awk
$(man1_MANS):
	$(AM_V_GEN)$(AWK) -v program=$(@:.1=) -v version=$(VERSION) -v docdir='$(docdir)' \
		-f $(srcdir)/oracle/cli/manual.awk >$@.new && mv $@.new $@

install-data-hook:
	cd "$(DESTDIR)$(completiondir)" && rm -f taut-fuzz && $(LN_S) taut taut-fuzz
	cd $(srcdir) && find docs fuzz/adapters oracle/taut.h -name node_modules -prune -o -type f -print | \
		while read -r file; do \
		$(MKDIR_P) "$(DESTDIR)$(docdir)/$${file%/*}" && \
		$(INSTALL_DATA) "$$file" "$(DESTDIR)$(docdir)/$$file" || exit; done

uninstall-hook:
	rm -rf "$(DESTDIR)$(completiondir)/taut-fuzz" "$(DESTDIR)$(docdir)/docs" \
		"$(DESTDIR)$(docdir)/fuzz" "$(DESTDIR)$(docdir)/oracle"

# An archive hides nothing. So its objects become one, in which all but taut.h is made local.
install-exec-hook:
	archive="$(DESTDIR)$(libdir)/libtaut.a"; \
	if test -f "$$archive" && test "$(OBJCOPY)" != :; then \
		$(LD) -r --whole-archive "$$archive" -o "$$archive.o" && \
		$(OBJCOPY) --localize-hidden "$$archive.o" && rm "$$archive" && \
		$(AR) crs "$$archive" "$$archive.o" && rm "$$archive.o"; fi

installcheck-local:
	CC="$(CC)" bash $(srcdir)/tests/installed.sh "$(prefix)"

dist-hook:
	find $(distdir) \( -name node_modules -o -name __pycache__ \) -prune -exec rm -rf {} +

# Needs clang; ./dev fuzz builds and runs it.
EXTRA_PROGRAMS = fuzz/targets/libfuzzer
fuzz_targets_libfuzzer_SOURCES = fuzz/targets/libfuzzer.c
fuzz_targets_libfuzzer_LDADD = libcore.la
fuzz_targets_libfuzzer_LDFLAGS = -Wc,-fsanitize=fuzzer
