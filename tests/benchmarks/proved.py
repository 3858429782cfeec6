"""The checker that is extracted from Coq, beside chebcheck: `python -m tests.benchmarks.proved PROGRAM`.

Each time is the processor time of the whole command on the same file, and the least of three runs.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import chebball
from tests.support import families

INSTANCES = ["shell 2 10000", "ranging 10 40", "ranging 16 64", "ranging 24 96"]


def seconds_to_verify(*command):
    def spent():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = spent()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return spent() - start


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="chebcheck-proved, as proofs/build.sh builds it")
    parser.add_argument("instances", nargs="*", default=INSTANCES, metavar="'FAMILY N P'")
    options = parser.parse_args(arguments)
    print("| instance | rule | size | chebcheck, s | chebcheck-proved, s | ratio |\n|---|---|--:|--:|--:|--:|")
    for family, n, p in map(str.split, options.instances):
        certificate = chebball.solve(chebball.Balls(*getattr(families, family)(int(n), int(p), 1))).certificate
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "certificate.json")
            path.write_text(json.dumps(certificate))
            commands = (sys.executable, "-m", "chebcheck", path), (options.program, path)
            python, proved = map(min, zip(*([seconds_to_verify(*each) for each in commands] for _ in range(3))))
        upper = certificate["upper"]
        proof = f"{upper['rule']} | {len(upper.get('bases') or upper.get('nodes', ())):,}"
        print(f"| {family} {n} × {p} | {proof} | {python:.2f} | {proved:.2f} | {proved / python:.2f} |", flush=True)


if __name__ == "__main__":
    main()
