import pytest

from tests.benchmarks import large, speed
from tests.support import peers


def test_the_benchmark_runs_and_its_peer_finds_the_same_ball(capsys):
    speed.main(["ranging 3 8", "--seeds", "1"])
    (line,) = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| ranging 3 × 8 | SCIP")]
    assert float(line.split("|")[-2]) < 1e-4


def test_a_peer_that_gives_up_is_reported_and_does_not_end_the_benchmark():
    centers, radii = [(0, 0), (1, 0), (2, 0), (3, 0)], [5, 5, 5, 5]  # Qhull needs points that span the space
    with pytest.raises(peers.GaveUp):
        peers.qhull_center(centers, radii)
    _, error = speed.start_peer("Qhull", centers, radii, 1)
    assert speed.span([0.5, error]) == "0.5 to no answer"


def test_a_range_of_ratios_says_on_which_side_of_the_peer_each_end_lies():
    assert speed.compared([2, 4]) == "2 to 4 times faster"
    assert speed.compared([0.5, 0.25]) == "2 to 4 times slower"
    assert speed.compared([0.5, 3, 4]) == "2 times slower to 4 times faster"


def test_growth_is_reported_for_each_pair_of_instances_that_ran(monkeypatch, capsys):
    monkeypatch.setattr(speed, "COMPARISONS", [("ring 2 60", "ring 2 30"), ("ring 2 90", "ring 2 30")])
    monkeypatch.setattr(speed, "in_own_process", lambda function, *arguments: function(*arguments))
    monkeypatch.setattr(speed, "settle_in", lambda: None)
    monkeypatch.setattr(speed.Contender, "run_until", lambda self, _: self.run())
    speed.main(["ring 2 30", "ring 2 60", "--seeds", "1"])
    (line,) = [line for line in capsys.readouterr().out.splitlines() if "÷" in line]
    assert line.startswith("| ring 2 × 60 ÷ ring 2 × 30 |") and float(line.split("|")[2]) > 0


def test_each_table_of_large_problems_says_what_it_met_and_missed(monkeypatch, capsys):
    monkeypatch.setattr(large, "in_own_process", lambda function, *arguments: function(*arguments))
    monkeypatch.setattr(speed, "settle_in", lambda: None)
    monkeypatch.setattr(large, "EXACT", {"ranging 3 8": (1, 10**6), "ranging 3 9": (1, 1)})
    monkeypatch.setattr(large, "LIMITED", {"bounds": ("ranging 3 8", {"time_limit": 1000}, 0.5)})
    monkeypatch.setattr(large, "JOBS_ROW", "ranging 3 8")
    monkeypatch.setattr(large, "BOX_ROW", "ranging 3 8")
    monkeypatch.setattr(large, "JOBS_SHARE", 0)
    monkeypatch.setattr(large, "BOX_FACTOR", 10**6)
    large.main(["--seeds", "2", "--yardstick", "1000"])
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| ranging")]
    assert [line.endswith("| met |") for line in lines] == [True, False, False, True, False]
