#!/usr/bin/env bash
# Builds the Coq proofs in a temporary folder, and fails unless every theorem and instance is proved from no axiom.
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

    for file in $files; do
        coqc "${flags[@]}" "$file" || fail "$file does not build"
    done

    count=0
    for file in $files; do
        for name in $(grep -oE '\b(Theorem|Example) +[[:alnum:]_]+' "$file" | awk '{print $2}'); do
            module=Chebball.$(tr / . <<<"${file%.v}")
            echo "Require $module. Print Assumptions $module.$name." >>Audit.v
            count=$((count + 1))
        done
    done
    ((count > 0)) || fail "there is no theorem"
    coqc "${flags[@]}" Audit.v >assumptions.txt || fail "Print Assumptions did not run"
    closed=$(grep -cx 'Closed under the global context' assumptions.txt)
    if ((closed != count)); then
        grep -vx 'Closed under the global context' assumptions.txt >&2
        fail "only $closed of $count theorems are closed"
    fi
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

command -v coqc >/dev/null || fail "coqc is missing. On Debian: apt-get install coq libcoq-mathcomp-algebra"

refuses 'admitted or assumed' 'Theorem t : False. Admitted.'
refuses 'admitted or assumed' 'Axiom a : False. Theorem t : False. exact a. Qed.'
refuses 'admitted or assumed' 'Section S. Hypothesis h : False. Theorem t : False. exact h. Qed. End S.'
refuses 'does not build' 'Theorem t : False. exact I. Qed.'
refuses 'only 0 of 1' 'Require Import Classical_Prop. Theorem t (A : Prop) : A \/ ~ A. apply classic. Qed.'
refuses 'only 0 of 1' 'Unset Guard Checking. Fixpoint f (n : nat) : False := f n. Theorem t : False. exact (f 0). Qed.'
refuses 'does not list' 'Theorem t : True. exact I. Qed.' Unlisted.v
refuses 'no theorem' 'Definition d := 0.'
echo "proofs: the audit refuses every planted fault"

mkdir "$scratch/coq"
cp -R "$here/coq/." "$scratch/coq"
audit "$scratch/coq"
