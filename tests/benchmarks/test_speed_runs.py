from tests.benchmarks import speed


def test_the_benchmark_runs_and_its_peer_finds_the_same_ball(capsys):
    speed.main(["ranging 3 8", "--seeds", "1"])
    (line,) = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| ranging 3 × 8 | SCIP")]
    assert float(line.split("|")[-2]) < 1e-4
