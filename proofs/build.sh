#!/usr/bin/env bash
# bash proofs/build.sh DIR: proves the checker sound, extracts it to OCaml, and builds DIR/chebcheck-proved.
# It works in DIR/coq and DIR/ocaml, and compiles again only the proofs that have changed.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
packages="make coq libcoq-mathcomp-algebra libcoq-mathcomp-algebra-tactics libcoq-mathcomp-zify"
packages+=" ocaml-findlib libzarith-ocaml-dev"

if (($# != 1)); then
    echo "usage: bash proofs/build.sh DIR" >&2
    exit 2
fi
if ! command -v make >/dev/null || ! ocamlfind query zarith >/dev/null 2>&1 ||
    [[ ! -d $(coqc -where 2>/dev/null)/user-contrib/mathcomp/algebra_tactics ]]; then
    echo "proofs: something is missing. On Debian: apt-get install $packages" >&2
    exit 1
fi

mkdir -p "$1/ocaml"
cd "$1"
rm -f chebcheck-proved
for file in _CoqProject $(grep '\.v$' "$here/coq/_CoqProject"); do
    cmp -s "$here/coq/$file" "coq/$file" || install -D -m 644 "$here/coq/$file" "coq/$file"
done
(cd coq && coq_makefile -f _CoqProject -o Makefile && make -s -j "$(nproc)" Checker/Soundness.vo Checker/Judge.vo)

cd ocaml
cp "$here"/driver/* .
coqc -Q ../coq Chebball -w -extraction-opaque-accessed,-extraction-reserved-identifier Extract.v
ocamlfind ocamlopt -O3 -inline 200 -w -a -package zarith,unix -linkpkg proved.mli proved.ml \
    encodings.ml reader.ml main.ml -o ../chebcheck-proved
echo "proofs: built $(dirname "$PWD")/chebcheck-proved"
