#!/usr/bin/env bash
# usage: installed.sh PREFIX
# Tries an installed copy as its user would, with nothing of the source tree but the list of symbols.
set -euo pipefail
prefix=$1
source=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
examples=$prefix/share/doc/taut/docs/examples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig
export LD_LIBRARY_PATH=$prefix/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
read -ra compile <<<"${CC:-cc} -std=c11 -Wall -Wextra -Werror $(pkg-config --cflags taut)"

exports_only_the_header() {
    nm --defined-only "$@" | awk 'NF == 3 { print $3 }' | LC_ALL=C sort | diff "$source/oracle/taut.symbols" -
}

if [[ -e $prefix/lib/libtaut.so.1 ]]; then
    exports_only_the_header -D "$prefix/lib/libtaut.so.1"
    read -ra libraries <<<"$(pkg-config --libs taut)"
    "${compile[@]}" "$examples/oracle_test.c" "${libraries[@]}" -lm -o shared
    ./shared
    python3 "$examples/oracle_test.py"
fi
if [[ -e $prefix/lib/libtaut.a ]]; then
    exports_only_the_header -g "$prefix/lib/libtaut.a"
    read -ra libraries <<<"$(pkg-config --static --libs taut)"
    "${compile[@]}" "$examples/oracle_test.c" "${libraries[@]/#-ltaut/$prefix/lib/libtaut.a}" -o static
    ./static
fi

[[ $(taut check "$examples/yard.wkt" "$examples/answers.jsonl" || echo "exit $?") == *"2 refuted"*"exit 1" ]]
taut-fuzz generate | taut info -

completes() {
    read -ra COMP_WORDS <<<"$1"
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _taut
    [[ ${COMPREPLY[*]} == "$2" ]]
}

for program in taut taut-fuzz; do
    grep -q 'shard K/N' "$prefix/share/man/man1/$program.1"
    if command -v mandoc >/dev/null; then
        mandoc -T lint -W error "$prefix/share/man/man1/$program.1"
    fi
    # shellcheck source=oracle/cli/completion/taut
    source "$prefix/share/bash-completion/completions/$program"
done
completes 'taut d' 'decompose diameter'
completes 'taut path --ind' --index
completes 'taut decompose --case tree' 'tree-b tree-p'
completes 'taut check --format j' 'json junit'
completes 'taut-fuzz run --family pi' pinches
echo "installed copy: all is well"
