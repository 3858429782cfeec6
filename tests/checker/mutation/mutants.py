"""The mutants of the checker, as mutmut makes them, and a way to put one into the running process."""

import __future__

import ast
import difflib
import gc
import re
import subprocess
import tempfile
from contextlib import chdir
from pathlib import Path
from types import FunctionType
from typing import NamedTuple

ROOT = Path(__file__).parents[3]
PACKAGE = ROOT / "certificates/chebcheck"
CONFIGURATION = """
[tool.mutmut]
source_paths = ["."]
do_not_mutate_patterns = ['^ *(_limits[.])?(multiplying|dividing|grant)[(]']  # estimates of work
disable_mutation_types = ["string.lower", "string.upper"]
"""
_IN_A_TYPE = re.compile(r"cast\((None|'XX)")  # only mypy reads it


class Mutant(NamedTuple):
    name: str  # the function and its changed line, as survivors.txt has them
    path: str
    function: str  # its qualified name
    line: int
    lines: range  # of the whole function
    source: str  # of the mutated function


def changed_lines(revision):
    """For each file of the checker, the lines that are new or changed since the revision."""
    command = ["git", "diff", "--unified=0", "--find-renames=20%", "--no-prefix", revision, "--", PACKAGE]
    lines = {}
    for line in subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines():
        if line.startswith("+++ "):
            current = lines.setdefault(ROOT / line[4:], set())
        elif hunk := re.match(r"@@ \S+ \+(\d+)(?:,(\d+))?", line):
            current.update(range(int(hunk[1]), int(hunk[1]) + int(hunk[2] or 1)))
    return lines


def _functions(tree):
    for node in tree.body:
        for inner in node.body if isinstance(node, ast.ClassDef) else [node]:
            if isinstance(inner, ast.FunctionDef):
                yield inner.name if inner is node else f"{node.name}.{inner.name}", inner


def mutants_of(path, lines=None):
    from mutmut.mutation.file_mutation import create_mutations

    text = re.sub(r"(?m)^ *@.*$", "", path.read_text())  # mutmut would skip a decorated function
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("pyproject.toml").write_text(CONFIGURATION)
        module, mutations, _, _ = create_mutations(str(path), text, lines)
    prefix = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
    for qualified, original in _functions(ast.parse(text)):
        span, before = range(original.lineno, original.end_lineno + 1), ast.unparse(original).splitlines()
        for mutation in mutations:
            if mutation.source_span.start_line in span:
                function = mutation.contained_by_top_level_function
                mutated = function.deep_replace(mutation.original_node, mutation.mutated_node)
                source = ast.unparse(ast.parse(module.code_for_node(mutated)))
                difference = list(difflib.unified_diff(before, source.splitlines(), n=0))[2:]
                change = " ".join(line[1:].strip() for line in difference if line[0] == "+")
                if difference and not _IN_A_TYPE.search(change):
                    name = f"{prefix}.{qualified}: {change}"
                    yield Mutant(name, str(path), qualified, mutation.source_span.start_line, span, source)


def live_functions():
    """Each loaded function by its file and name, whatever decorator holds it."""
    functions = (item for item in gc.get_objects() if type(item) is FunctionType)
    return {(item.__code__.co_filename, item.__code__.co_qualname): item for item in functions}


def apply(mutant, function):
    """Exchange the function's code, so that every name for it sees the mutant."""
    tree = ast.parse("class Holder:\n    pass")
    [definition] = tree.body[0].body = ast.parse(mutant.source).body
    if function.__code__.co_freevars:  # it calls super(), and must keep that cell even if the mutant does not
        definition.body += ast.parse("__class__").body
    name, scope = definition.name, {}
    exec(compile(tree, mutant.path, "exec", __future__.annotations.compiler_flag), function.__globals__, scope)
    mutated = vars(scope["Holder"])[name]
    for attribute in ("__code__", "__defaults__", "__kwdefaults__"):
        setattr(function, attribute, getattr(mutated, attribute))
