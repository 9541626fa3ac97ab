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
libtaut_la_LDFLAGS = -version-info 2:0:1 -no-undefined

libcore_la_SOURCES =

bin_PROGRAMS = taut taut-fuzz
taut_fuzz_LDADD = libtaut.la
taut_fuzz_SOURCES =

taut_LDADD = libtaut.la
taut_SOURCES =

check_LTLIBRARIES = libreference.la
libreference_la_SOURCES =

check_PROGRAMS = tests/run-tests tests/reference-adapter tests/planted-finder \
	tests/index-queries tests/solve-system tests/map-signatures
tests_map_signatures_SOURCES = tests/campaign/map_signatures.c
tests_map_signatures_LDADD = libtaut.la
tests_solve_system_SOURCES = tests/campaign/solve_system.c
tests_solve_system_LDADD = libtaut.la
tests_index_queries_SOURCES = tests/bench/index_queries.c
tests_index_queries_LDADD = libtaut.la
tests_planted_finder_SOURCES = tests/planted/finder.c
tests_reference_adapter_SOURCES = tests/reference/adapter.c
tests_reference_adapter_LDADD = libreference.la
tests_run_tests_LDADD = libcore.la libreference.la -lcmocka
tests_run_tests_SOURCES =

# Each folder lists its own sources.
include exact/sources.am
include exact/support/sources.am
include filters/sources.am
include algebra/sources.am
include oracle/base/sources.am
include oracle/domain/sources.am
include oracle/visibility/sources.am
include oracle/paths/sources.am
include oracle/map/sources.am
include oracle/decomposition/sources.am
include oracle/decomposition/boundary/sources.am
include oracle/decomposition/certificates/sources.am
include oracle/decomposition/plane/sources.am
include oracle/pair_search/sources.am
include oracle/envelope/sources.am
include oracle/extremes/sources.am
include oracle/index/sources.am
include oracle/check/sources.am
include oracle/api/sources.am
include oracle/io/sources.am
include oracle/io/compare/sources.am
include oracle/io/read/sources.am
include oracle/io/write/sources.am
include oracle/shards/sources.am
include oracle/cli/sources.am
include oracle/sources.am
include fuzz/sources.am
include fuzz/families/sources.am
include tests/algebra/sources.am
include tests/api/sources.am
include tests/base/sources.am
include tests/campaign/sources.am
include tests/check/sources.am
include tests/cli/sources.am
include tests/decomposition/boundary/sources.am
include tests/decomposition/certificates/sources.am
include tests/decomposition/plane/sources.am
include tests/domain/sources.am
include tests/envelope/sources.am
include tests/exact/sources.am
include tests/extremes/sources.am
include tests/filters/sources.am
include tests/fuzz/sources.am
include tests/index/sources.am
include tests/io/sources.am
include tests/map/sources.am
include tests/outputs/sources.am
include tests/paths/sources.am
include tests/reference/sources.am
include tests/shards/sources.am
include tests/support/sources.am
include tests/visibility/sources.am

TESTS = tests/run-tests

.PHONY: campaign-programs test-programs
campaign-programs: $(bin_PROGRAMS) tests/reference-adapter$(EXEEXT) tests/solve-system$(EXEEXT) \
	tests/map-signatures$(EXEEXT)
test-programs: $(bin_PROGRAMS) $(check_PROGRAMS)

EXTRA_DIST = dev docs oracle/taut.symbols oracle/cli/manual.awk tests/bench tests/data
EXTRA_DIST += tests/campaign tests/flips.py tests/layers.py tests/installed.sh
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
