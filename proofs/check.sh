#!/usr/bin/env bash
# bash proofs/check.sh [DIR]: builds the Coq proofs, and fails unless each theorem and instance rests on no axiom.
# With DIR it builds in DIR/coq, which must not exist yet, and where `build.sh DIR` finds the work done.
# It first shows that it can fail, on small projects with one planted fault each.
set -euo pipefail
export LC_ALL=C

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "proofs: $*" >&2
    exit 1
}

# audit FOLDER: builds the project in FOLDER, and asks Coq what each Theorem and Example rests on.
# Every step checks its own status, since `set -e` does not reach into a function whose failure is expected.
audit() (
    cd "$1" || fail "no folder $1"
    files=$(grep '\.v$' _CoqProject)
    [[ $(sort <<<"$files") == $(find . -name '*.v' -printf '%P\n' | sort) ]] ||
        fail "_CoqProject does not list exactly the files that are there"
    read -ra flags <<<"$(grep '^-' _CoqProject | sed 's/-arg //g' | tr '\n' ' ')"

    # Print Assumptions misses a gap that no theorem uses, and a section's hypothesis becomes a hidden premise.
    if grep -nwE 'Admitted|admit|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Context' $files; then
        fail "something is admitted or assumed"
    fi

    { coq_makefile -f _CoqProject -o Makefile && make -s -j "$(nproc)"; } || fail "the project does not build"

    # One term names them all, so that Coq walks the libraries once.
    count=0 term=tt
    rm -f "$scratch/Audit.v"
    for file in $files; do
        module=Chebball.$(tr / . <<<"${file%.v}")
        echo "Require $module." >>"$scratch/Audit.v"
        for name in $(grep -oE '\b(Theorem|Example) +[[:alnum:]_]+' "$file" | awk '{print $2}'); do
            count=$((count + 1)) term="(@$module.$name, $term)"
        done
    done
    ((count > 0)) || fail "there is no theorem"
    echo "Definition everything := $term. Print Assumptions everything." >>"$scratch/Audit.v"
    assumptions=$(coqc "${flags[@]}" "$scratch/Audit.v") || fail "Print Assumptions did not run"
    [[ $assumptions == 'Closed under the global context' ]] || fail "a theorem is not closed. $assumptions"
    echo "proofs: all $count theorems and instances are closed under the global context"
)

# refuses REASON SOURCE [FILE]: the audit of a one-file project must fail, and for that reason.
refuses() {
    local project output
    project=$(mktemp -d -p "$scratch")
    printf '%s\n' '-Q . Chebball' 'Planted.v' >"$project/_CoqProject"
    echo "$2" >"$project/${3:-Planted.v}"
    if output=$(audit "$project" 2>&1) || [[ $output != *"$1"* ]]; then
        fail "the audit did not refuse, with '$1': $2"
    fi
}

command -v coqc >/dev/null || fail "coqc is missing. proofs/README.md lists the packages."
work=${1:-$scratch}
mkdir -p "$work"
mkdir "$work/coq"

refuses 'admitted or assumed' 'Theorem t : False. Admitted.'
refuses 'admitted or assumed' 'Axiom a : False. Theorem t : False. exact a. Qed.'
refuses 'admitted or assumed' 'Section S. Hypothesis h : False. Theorem t : False. exact h. Qed. End S.'
refuses 'does not build' 'Theorem t : False. exact I. Qed.'
refuses 'is not closed' 'Unset Guard Checking. Fixpoint f (n : nat) : False := f n. Theorem t : False. exact (f 0). Qed.'
refuses 'is not closed' 'Require Import Classical_Prop. Theorem s : True. exact I. Qed.
    Example t (A : Prop) : A \/ ~ A. apply classic. Qed. Theorem u : True. exact I. Qed.'
refuses 'does not list' 'Theorem t : True. exact I. Qed.' Unlisted.v
refuses 'no theorem' 'Definition d := 0.'
echo "proofs: the audit refuses every planted fault"

(cd "$here/coq" && find . -name '*.v' -o -name _CoqProject | tar -c -T -) | tar -x -C "$work/coq"
audit "$work/coq"
