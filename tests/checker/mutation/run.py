"""Mutate a copy of the checker with mutmut, and compare the survivors with survivors.txt.

    python tests/checker/mutation/run.py FOLDER [--jobs N] [--only MODULE...]

FOLDER, outside the repository, holds the copy. With the same one again, the run resumes and retries unlisted survivors.
With --only, such as `--only _chain _packed`, just those modules are mutated.
"""

import argparse
import ast
import difflib
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[2]
NO_PLUGINS = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
CONFIGURATION = """
[tool.mutmut]
source_paths = ["chebcheck"]
also_copy = ["certificates"]
do_not_mutate_patterns = ['^ *(_limits[.])?(multiplying|dividing|_pay_for_values)[(]']  # estimates of work
disable_mutation_types = ["string.lower", "string.upper"]
pytest_add_cli_args_test_selection = ["tests/checker", "tests/paper/test_corpus.py"]
pytest_add_cli_args = ["-p", "tests.checker.mutation.shortcuts", "-p", "no:cacheprovider", "--assert=plain"]
timeout_multiplier = 1000.0  # shortcuts.py limits processor time, which a busy machine does not stretch
track_dependencies = false
use_git_change_detection = false

[tool.pytest.ini_options]
addopts = "--import-mode=importlib"
"""


def undecorated(source):
    """mutmut skips decorated functions, so apply each decorator in a statement of its own."""
    lines = source.splitlines()
    functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    for function in sorted(functions, key=lambda node: -node.lineno):
        for decorator in function.decorator_list:
            text = ast.unparse(decorator)
            if text != "staticmethod":
                if not text.startswith("lru_cache"):  # a warm cache would hide the mutant
                    statement = f"{' ' * function.col_offset}{function.name} = {text}({function.name})"
                    lines.insert(function.end_lineno, statement)
                del lines[decorator.lineno - 1]
    return "\n".join(lines) + "\n"


def prepare(folder, only):
    for source in (ROOT / "certificates/chebcheck").rglob("*.py"):
        copy, text = folder / source.relative_to(ROOT / "certificates"), undecorated(source.read_text())
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not copy.exists() or copy.read_text() != text:
            copy.write_text(text)
    for part in ("certificates", "tests/checker", "tests/paper", "tests/support"):
        shutil.copytree(ROOT / part, folder / part, dirs_exist_ok=True, ignore=shutil.ignore_patterns("chebcheck"))
    sources = json.dumps([f"chebcheck/{module}.py" for module in only])
    (folder / "pyproject.toml").write_text(CONFIGURATION.replace("also_copy", f"only_mutate = {sources}\nalso_copy"))


def outcomes(folder):
    """Each mutant's exit code, and for a survivor its function and changed line."""
    for results in sorted((folder / "mutants/chebcheck").rglob("*.py.meta")):
        tree = ast.parse(results.with_suffix("").read_text())
        bodies = {node.name: node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        for mutant, code in json.loads(results.read_text())["exit_code_by_key"].items():
            module, name = mutant.removeprefix("chebcheck.").rsplit(".", 1)
            function = name.split("__mutmut_")[0]
            change = ""
            if code in (0, 33):
                old, new = (ast.unparse(bodies[key]).replace(key, "f") for key in (f"{function}__mutmut_orig", name))
                lines = difflib.unified_diff(old.splitlines(), new.splitlines(), n=0)
                change = f"{module}.{function[2:].replace('ǁ', '.')}: " + " ".join(
                    line[1:].strip() for line in lines if line[:2] not in ("++", "--") and line[0] == "+"
                )
            yield mutant, code, change


def forget(folder, mutants):
    for path in (folder / "mutants/chebcheck").rglob("*.py.meta"):
        results = json.loads(path.read_text())
        results["exit_code_by_key"] |= dict.fromkeys(mutants & results["exit_code_by_key"].keys())
        path.write_text(json.dumps(results))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", default="1")
    parser.add_argument("--only", nargs="+", default=[], metavar="MODULE")
    arguments = parser.parse_args()
    harmless, counts = set((HERE / "survivors.txt").read_text().splitlines()), Counter()
    forget(
        arguments.folder, {mutant for mutant, _, change in outcomes(arguments.folder) if change not in {"", *harmless}}
    )
    prepare(arguments.folder, arguments.only)
    command = [sys.executable, "-m", "mutmut", "run", "--max-children", arguments.jobs]
    with open(arguments.folder / "mutmut.log", "w") as log:
        subprocess.run(command, cwd=arguments.folder, stdout=log, check=True, env=os.environ | NO_PLUGINS)
    for mutant, code, change in outcomes(arguments.folder):
        kind = {1: "killed", 3: "killed", 36: "timed out"}.get(code, "unexplained")
        kind = "harmless" if code == 0 and change in harmless else kind
        counts[kind] += 1
        if kind == "unexplained":
            print(mutant, code, change)
    print(f"{counts.total()} mutants:", ", ".join(f"{count} {kind}" for kind, count in counts.most_common()))
    return int(counts["unexplained"] > 0)


if __name__ == "__main__":
    sys.exit(main())
