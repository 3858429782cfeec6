import ast
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest

import chebcheck
from chebcheck import __main__ as command
from chebcheck import _limits
from chebcheck._regions.given import read_decimal
from tests.checker.support import CERTIFICATES, CORPUS, load

LENS = CORPUS / "valid/tight-lens.json"
DISCS = CORPUS / "valid/loose-three-discs.json"
REJECTED = CORPUS / "invalid/E3-no-vertex-above.json"
MALFORMED = CORPUS / "malformed/S1-cut-off.json"
UNDECIDED = CORPUS / "undecided/tie-with-seven-roots.json"
PACKAGE = os.path.dirname(command.__file__)


@pytest.fixture
def run(capsys):
    def run(*arguments):
        try:
            status = command.main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("paths", "status"),
    [
        ([LENS], 0),
        ([LENS, DISCS], 0),
        ([REJECTED], 1),
        ([MALFORMED], 2),
        ([UNDECIDED], 3),
        ([UNDECIDED, LENS], 3),
        ([LENS, UNDECIDED, MALFORMED], 2),
        ([MALFORMED, REJECTED, UNDECIDED, LENS], 1),
    ],
)
def test_only_a_complete_check_of_every_file_exits_with_zero(run, paths, status):
    outcome, out, err = run(*paths, "--json")
    assert (outcome, err) == (status, "")
    assert [json.loads(line)["file"] for line in out.splitlines()] == list(map(str, paths))


def test_a_person_gets_a_line_for_each_file_and_a_count(run):
    assert run(REJECTED)[1] == f"{REJECTED}: rejected (E3): no basis has its vertex beyond the target\n"
    lines = run(LENS, REJECTED)[1].splitlines()
    assert lines[0].startswith(
        f"{LENS}: verified: The smallest ball around the intersection has its center near (0, 0)"
    )
    assert lines[2:] == ["1 verified, 1 rejected"]
    assert run(LENS, DISCS)[1].endswith("\n2 verified\n")


def test_the_json_keys_are_always_there(run):
    keys = ["file", "verdict", "claim", "condition", "message", "status", "radius_squared", "distance_squared"]
    keys += ["encloses", "center", "from", "point", "judged", "witness", "conflict", "wrong", "wrong_balls", "field"]
    for path in (LENS, MALFORMED):
        assert list(json.loads(run(path, "--json")[1])) == keys


def test_a_folder_is_searched_to_any_depth(run, tmp_path):
    (tmp_path / "deep").mkdir()
    shutil.copy(LENS, tmp_path / "a.json")
    shutil.copy(REJECTED, tmp_path / "deep/b.JSON")
    (tmp_path / "notes.txt").write_text("not a certificate")
    status, out, _ = run(tmp_path, "--json")
    assert (status, [json.loads(line)["verdict"] for line in out.splitlines()]) == (1, ["verified", "rejected"])


def test_a_folder_that_cannot_be_listed_is_not_skipped(run, tmp_path, monkeypatch):
    def scandir(path, scandir=os.scandir):
        if path.endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    (tmp_path / "locked").mkdir()
    shutil.copy(LENS, tmp_path)
    monkeypatch.setattr(os, "scandir", scandir)
    status, out, _ = run(tmp_path)
    assert (status, out.splitlines()[-1]) == (2, "1 verified, 1 malformed")


def test_nothing_to_check_is_not_success(run, tmp_path):
    for path in (tmp_path, tmp_path / "missing.json", ""):
        status, out, _ = run(path)
        assert status == 2
        assert out.startswith(f"{path}: malformed: cannot be read: ")
    assert run()[0] == 2


def test_standard_input_even_beside_a_folder_of_that_name(run, monkeypatch, tmp_path):
    (tmp_path / "-").mkdir()
    shutil.copy(REJECTED, tmp_path / "-")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"\xef\xbb\xbf" + LENS.read_bytes())))
    assert run("-")[0] == 0


def test_closed_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert run("-") == (2, "-: malformed: cannot be read: standard input is closed\n", "")
    assert run(LENS)[0] == 0


@pytest.mark.parametrize("digits", [1, 2, 20, 300, 5000])
def test_digits(run, digits):
    bounds = json.loads(run(CORPUS / "valid/stated-quadratic-radius.json", "--json", "--digits", digits)[1])
    lower, upper = (Fraction(Decimal(bounds["radius_squared"][key])) for key in ("lower", "upper"))
    assert (4 - upper) ** 2 < 7 < (4 - lower) ** 2
    assert upper - lower <= lower / 10 ** (digits - 1)


@pytest.mark.parametrize(
    "option",
    [("--digits", 0), ("--digits", 100_001), ("--time-limit", "nan"), ("--time-limit", "-0.5")],
)
def test_bad_options(run, option):
    status, out, err = run(LENS, *option)
    assert (status, out) == (2, "")
    assert f"error: {option[0]} " in err


def test_help(run):
    status, out, _ = run("--help")
    assert status == 0
    assert " ".join(out.split()).startswith(
        "usage: chebcheck [-h] [--problem FILE.json] [--json] [--digits N] [--time-limit S] "
        "CERTIFICATE [CERTIFICATE ...] Check chebball certificates exactly. "
        "positional arguments: CERTIFICATE a file, a folder of .json files, or - "
        "options: -h, --help show this help message and exit "
        "--problem FILE.json the problem that each certificate must be about "
        "--json print one JSON object for each certificate --digits N significant digits (default: 20) "
        "--time-limit S seconds for each certificate, in place of the work limit exit status: 0 "
    )


def test_the_default_and_the_most_digits(run):
    assert run(DISCS) == run(DISCS, "--digits", 20) != run(DISCS, "--digits", 21)
    assert chebcheck.check_file(DISCS).message == chebcheck.check(load(DISCS.stem)).message in run(DISCS)[1]
    assert run(LENS, "--digits", 100_000)[0] == 0


def test_the_time_limit_is_never_success(run):
    status, out, _ = run(DISCS, "--time-limit", 0)
    assert (status, out) == (3, f"{DISCS}: undecided: past the checker's limit of time\n")
    assert run(DISCS, "--time-limit", "60.5", "--digits", 100)[0] == 0


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (KeyboardInterrupt, 3, "chebcheck: interrupted, so the check is not complete\n"),
        (ZeroDivisionError("\x1b[2J"), 4, r"ZeroDivisionError: \x1b[2J"),
    ],
)
def test_ctrl_c_and_a_crash(run, monkeypatch, error, status, words):
    def fail(*arguments):
        raise error

    monkeypatch.setattr("chebcheck._rules.edges.e2_inside", fail)
    outcome, _, err = run(LENS, DISCS)
    assert outcome == status
    assert words in err


def test_running_out_of_memory_in_a_report_is_no_crash(run, monkeypatch):
    def fail(*arguments):
        raise MemoryError

    monkeypatch.setattr("chebcheck._saying.report._json", fail)
    assert run(LENS, "--json") == (3, "", "chebcheck: out of memory, so the report is not complete\n")


def test_no_escape_code_reaches_the_terminal(run, tmp_path):
    code = "\x1b]0;title\x07\x9b2J\u202e\n"
    (tmp_path / f"{code}.json").write_text(json.dumps(load("tight-lens") | {code: 1}))
    (tmp_path / "value.json").write_text(json.dumps(load("tight-lens") | {"radius_squared": code * 1000}))
    (tmp_path / "problem").write_text(json.dumps({"centers": [[code]], "radii": [1]}))
    for arguments in ([tmp_path], [tmp_path, "--json"], [LENS, "--problem", tmp_path / "problem"], [LENS, "--\x1b[2J"]):
        status, out, err = run(*arguments)
        assert status == 2
        assert all(line.isprintable() and len(line) < 700 for line in (out + err).split("\n"))


def test_a_control_character_is_shown_by_its_code(run):
    assert run("a\x1bb")[1].startswith("a\\x1bb: malformed")


def test_a_name_is_escaped_only_if_the_terminal_cannot_encode_it(run, monkeypatch, tmp_path):
    shutil.copy(LENS, tmp_path / "é.json")
    assert "é.json: verified" in run(tmp_path)[1]
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    assert command.main([str(tmp_path)]) == 0
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert command.main([str(tmp_path)]) == 0
    assert rb"\xe9.json: verified" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 5], "id": 7.5}', 0, "the given problem: 2 balls"),
        ('{"centers": [[-0.3e1, 0.0], ["+3.", "-0"]], "radii": ["10/2", ".5E+1"]}', 0, "verified"),
        ('{"centers": [[" \u22123 ", 0], [300e-2, 0]], "radii_squared": [25, "25.000"]}', 0, "verified"),
        ('{"centers": [[-3, 0], [3, true]], "radii": [5, 5]}', 2, "centers[1] holds a value of type bool"),
        ('{"centers": [[-3, 0], [3, 0]], "radii_squared": [25, "x"]}', 2, ": radii_squared holds 'x'"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 5.00000000000000000000001]}', 1, "ball 1 of the certificate"),
        ('{"centers": [[-3, 0], [3, 0]], "radii_squared": [5, 5]}', 1, "rejected (P1)"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [0, 1e10000]}', 1, "rejected (P1)"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, -5]}', 2, ": a radius is negative\n"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 5], "radii_squared": [25, 25]}', 2, "either radii or"),
        ('{"centers": [[-3, 0], [3, 0]]}', 2, ": a problem has either radii or radii_squared\n"),
        ('{"centers": [7], "radii": [5]}', 2, ": centers[0] is not an array"),
        ('{"centers": [[7]], "radii": 5}', 2, ": radii is not an array"),
        ('{"radii": [5, 5]}', 2, "centers is not an array"),
        ('{"centers": [[-3, 0], [3]], "radii": [5, 5]}', 2, ": problem.centers lack one length"),
        ('{"centers": [[-3, 0], [3, NaN]], "radii": [5, 5]}', 2, "centers[1] holds 'NaN', which is not a number"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, true]}', 2, "radii holds a value of type bool"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, "5/00"]}', 2, "not a number"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, "."]}', 2, "not a number"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, "1_0"]}', 2, "not a number"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 1e999999999]}', 2, "past the limit"),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 1e-10001]}', 2, "past the limit"),
        pytest.param('{"centers": [[1]], "radii": [%s]}' % ("1" * 10_000), 1, "P1", id="longest number"),
        pytest.param('{"centers": [[1]], "radii": [%s]}' % ("1" * 10_001), 2, "past the limit", id="too long"),
        ('{"centers": [[1]], "radii": []}', 2, "1 centers and 0 radii"),
        ('{"centers": [[1]], "radii": [5], "inner_radii": -1}', 2, ": an inner radius is negative\n"),
        (
            '{"centers": [[1]], "radii": [5], "inner_radii": 1, "inner_radii_squared": 1}',
            2,
            ": a problem has at most one",
        ),
        ('{"centers": [[1]], "radii": [5], "halfspaces": []}', 2, ": halfspaces is not an object"),
        ('{"centers": [[1]], "points": [[1]]}', 2, "either radii or"),
        ('{"points": [1]}', 2, ": points[0] is not an array"),
        ("x,y,r\n-3,0,5\n", 2, "not a JSON text"),
    ],
)
def test_a_users_problem(run, tmp_path, text, status, words):
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        (tmp_path / "problem.json").write_text(text, encoding=encoding)
        outcome, out, err = run(LENS, "--problem", tmp_path / "problem.json")
        assert outcome == status
        assert words in (err if status == 2 else out)


PROBLEM_FILES = json.loads((CERTIFICATES / "problem-files/expected.json").read_bytes())


@pytest.mark.parametrize("name", PROBLEM_FILES)
def test_the_shared_samples_of_a_users_problem(run, name):
    certificate, status = PROBLEM_FILES[name]
    outcome, out, err = run(CERTIFICATES / certificate, "--problem", CERTIFICATES / f"problem-files/{name}.json")
    assert (outcome, bool(out), bool(err)) == (status, status != 2, status == 2)
    assert "cannot be read" not in err


@pytest.mark.parametrize("key", ["Inner_Radii", "inner_radii_squared ", "HALFSPACES"])
def test_a_key_that_only_the_solver_would_read_is_refused(run, tmp_path, key):
    (tmp_path / "problem.json").write_text(json.dumps({"centers": [[-3, 0], [3, 0]], "radii": [5, 5], key: 1}))
    status, _, err = run(CERTIFICATES / "corpus/valid/tight-lens.json", "--problem", tmp_path / "problem.json")
    assert status == 2 and "must be spelled exactly" in err


def test_each_shared_sample_is_listed():
    assert {path.stem for path in CERTIFICATES.glob("problem-files/*.json")} == {*PROBLEM_FILES, "expected"}


def test_decimals_in_a_problem_are_exact(run, tmp_path):
    certificate = {"format": 1, "claim": "center", "status": "point", "weights": {"balls": [0], "values": [1]}}
    (tmp_path / "problem.json").write_text('{"centers": [[0.1]], "radii": [0]}')
    for center, status in (("1/10", 0), (str(Fraction(0.1)), 1)):
        problem = {"centers": [[center]], "radii_squared": [0]}
        (tmp_path / "proof.json").write_text(json.dumps(certificate | {"problem": problem}))
        assert run(tmp_path / "proof.json", "--problem", tmp_path / "problem.json")[0] == status


def test_an_exponent_is_a_power_of_ten():
    with _limits.budget():
        assert [read_decimal(text, "") for text in ("25e2", "-2.5e3", "25e-2")] == [2500, -2500, Fraction(1, 4)]


@pytest.mark.parametrize("pythons_limit", [0, 4300])
def test_a_long_integer_changes_no_rule_of_the_syntax(run, tmp_path, monkeypatch, pythons_limit):
    def verdict(text):
        (tmp_path / "long.json").write_text(text.replace("LONG", "1" + "0" * 5000))
        return run(tmp_path / "long.json")[1]

    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(pythons_limit)
    try:
        assert "format is not 1, 2 or 3" in verdict('{"format": LONG}')
        assert "is not an integer" in verdict('{"format": LONG, "claim": 0.5}')
        monkeypatch.setattr(_limits, "DIGITS", 1000)
        assert "undecided" in verdict('{"format": LONG}')
    finally:
        sys.set_int_max_str_digits(before)


def test_a_copy_of_the_folder_runs_alone_and_without_asserts(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "chebcheck")
    python = [sys.executable, "-E", "-S", "-OO", "-X", "int_max_str_digits=640", "-m", "chebcheck"]
    paths = [LENS, CORPUS / "malformed/S8-negative-index.json", REJECTED]
    done = subprocess.run([*python, *paths], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.endswith("1 verified, 1 rejected, 1 malformed\n")


def test_a_closed_pipe_is_not_success():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "chebcheck", LENS], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (3, b"")


def test_a_closed_pipe_is_silenced(monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert command.main([str(LENS)]) == 3


def test_the_source_has_no_assert_no_float_and_no_dependency():
    sources = sorted((CERTIFICATES / "chebcheck").rglob("*.py"))
    assert len(sources) > 10
    for node in (node for path in sources for node in ast.walk(ast.parse(path.read_bytes()))):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id == "float")
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= sys.stdlib_module_names
        if isinstance(node, ast.ImportFrom):
            assert node.level or node.module.split(".")[0] in sys.stdlib_module_names


def test_the_package_loads_its_names_when_they_are_asked_for(monkeypatch):
    check = chebcheck.check
    monkeypatch.delattr(chebcheck, "check")
    assert "check" in dir(chebcheck) and "__doc__" in dir(chebcheck) and chebcheck.check is check
    with pytest.raises(AttributeError, match="has no attribute 'Problem'"):
        _ = chebcheck.Problem


@pytest.mark.parametrize(
    ("error", "status"), [(ImportError, 3), (SystemError, 3), (OSError, 3), (ModuleNotFoundError, 4)]
)
def test_a_module_that_cannot_be_loaded(run, monkeypatch, error, status):
    def fail(*arguments):
        raise error("no room")

    monkeypatch.setattr("chebcheck._reading.nodes.import_module", fail)
    why = "could not go on" if status == 3 else "crashed, which is a bug: ModuleNotFoundError"
    assert run(LENS) == (status, "", f"chebcheck: {why}: no room\n")


def test_an_output_that_fails(monkeypatch, capsys):
    if not os.path.exists("/dev/full"):
        pytest.skip("needs /dev/full")
    with open("/dev/full", "w") as full, open("/dev/full", "w") as other, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert command.main([str(LENS)]) == 2
        patch.setattr(sys, "stderr", other)
        assert command.main([str(LENS), "--problem", str(MALFORMED)]) == 2
    assert capsys.readouterr().err.startswith("chebcheck: the report cannot be written: [Errno 28]")


def test_only_the_process_takes_sigterm_over(monkeypatch):
    handlers = []
    monkeypatch.setattr(signal, "signal", lambda *arguments: handlers.append(arguments))
    monkeypatch.setattr(sys, "argv", ["chebcheck", str(LENS)])
    assert (command.main([str(LENS)]), len(handlers), command.main()) == (0, 0, 0)
    assert handlers == [(signal.SIGTERM, signal.default_int_handler)]


def test_no_numbered_condition_counts_work():
    for path in (CERTIFICATES / "chebcheck").rglob("*.py"):
        for node in ast.parse(path.read_bytes()).body:
            if isinstance(node, ast.FunctionDef) and re.match(r"[a-z]\d_", node.name):
                assert not re.search(r"_limits|multiplying|dividing", ast.unparse(node)), node.name


def test_the_manual_says_what_each_folder_and_rule_is_for():
    manual = (CERTIFICATES.parent / "docs/checker.md").read_text(encoding="utf-8")
    package = CERTIFICATES / "chebcheck"
    entries = [*package.glob("_[a-z]*"), *package.glob("_rules/[a-z]*")]
    assert [path.name for path in entries if f"`{path.name}`" not in manual] == []
    assert all(any(package.rglob(name)) for name in re.findall(r"`(\w+\.py)`", manual))


def test_linked_folders_are_searched_once(run, tmp_path):
    for name in ("top", "elsewhere"):
        (tmp_path / name).mkdir()
    shutil.copy(LENS, tmp_path / "top")
    shutil.copy(REJECTED, tmp_path / "elsewhere")
    for link, target in (("top/link", "elsewhere"), ("top/again", "elsewhere"), ("elsewhere/loop", "top")):
        (tmp_path / link).symlink_to(tmp_path / target)
    status, out, _ = run(tmp_path / "top")
    assert (status, out.splitlines()[-1]) == (1, "1 verified, 1 rejected")
    shutil.rmtree(tmp_path / "elsewhere")
    status, out, _ = run(tmp_path / "top")
    assert (status, out.splitlines()[-1]) == (2, "1 verified, 2 malformed")


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full, signals and a limit on address space")
COMMAND = [sys.executable, "-m", "chebcheck"]


@on_linux
@pytest.mark.parametrize("arguments", [[LENS], [REJECTED, "--json"], ["--help"]], ids=range(3))
def test_a_full_disk_is_said_to_be_one(arguments):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
        assert done.returncode == subprocess.run([*COMMAND, *arguments], stdout=full, stderr=full).returncode == 2
    assert done.stderr == "chebcheck: the report cannot be written: [Errno 28] No space left on device\n"


def test_a_closed_output_leaves_the_status(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    assert [command.main([str(path)]) for path in (LENS, REJECTED)] == [0, 1]


@on_linux
def test_sigterm_ends_a_check_with_a_word(tmp_path):
    os.mkfifo(proof := tmp_path / "proof.json")
    with subprocess.Popen([*COMMAND, proof], stderr=subprocess.PIPE, text=True) as process, open(proof, "w"):
        process.terminate()  # the pipe opens only once the checker reads it
        error = process.communicate(timeout=60)[1]
    assert (process.returncode, error) == (3, "chebcheck: interrupted, so the check is not complete\n")


@on_linux
@pytest.mark.parametrize("spare", [0, 300, 1000, 2000, 4000])
def test_no_lack_of_memory_looks_like_a_rejection_or_a_bug(spare):
    """The limit leaves so many kilobytes beyond what Python holds when the checker's first line runs."""
    script = (
        "import resource, sys; from chebcheck.__main__ import main\n"
        f"size = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize() + {spare} * 1024\n"
        "resource.setrlimit(resource.RLIMIT_AS, (size, size)); sys.exit(main())"
    )
    done = subprocess.run([sys.executable, "-c", script, DISCS], capture_output=True, text=True)
    assert done.returncode in ((0, 3) if spare > 300 else (3,)), done.stderr
