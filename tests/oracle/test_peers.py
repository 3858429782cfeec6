"""The float solvers that benchmarks compare with do solve the problem, and the table of their errors counts rightly."""

import numpy as np
import pytest

import chebball
from tests.benchmarks import accuracy
from tests.support import peers
from tests.support.families import ranging

LENS = chebball.Balls([(-3, 0), (3, 0)], [5, 5])


@pytest.mark.parametrize(
    ("peer", "dimension", "error"),
    [(peers.qhull_center, 4, 1e-12), (peers.scip_center, 2, 1e-4), (peers.shapely_center, 2, 1e-3)],
)
def test_a_peer_finds_the_center(peer, dimension, error):
    centers, radii = ranging(dimension, 4 * dimension, 1)
    center, radius_squared = peer(np.array(centers) + 10**6, np.square(radii))
    assert chebball.certify(
        chebball.Balls(centers, radii),
        center - 10**6,
        radius_squared=radius_squared,
        tolerance=100 * error,
        optimal_within=error,
    )


def test_the_convex_peers_on_a_lens():
    problem = [(-3, 0), (3, 0)], [25, 25]
    assert peers.clarabel_sqp(*problem).value == pytest.approx(16)
    assert peers.clarabel_socp(*problem, (20, 0)) == pytest.approx(22**2)


@pytest.mark.parametrize("peer", [accuracy.sqp_ball, peers.scip_center, peers.shapely_center])
def test_a_peer_finds_an_empty_intersection(peer):
    assert peer(np.array([(0, 0), (5, 0)]), np.ones(2)) is None


def test_the_table_counts_each_way_of_being_wrong():
    def out_of_time(*problem):
        raise peers.GaveUp

    score = accuracy.Score()
    for answer in [None, ((0, 0), 64.0), ((0, 0), 4.0), ((0, 1e-9), 16.0)]:
        score.add(lambda *problem, answer=answer: answer, LENS)
    score.add(out_of_time, LENS)
    assert score.cells() == ["5", "1", "1", "2 of 3", "1 of 3", "-5.0e-01", "+0.0e+00", "+1.0e+00"]


def test_the_command_prints_a_table(capsys, monkeypatch):
    monkeypatch.delenv("CHEBBALL_DATA", raising=False)
    accuracy.main(["--generated", "1", "--peer", "clarabel"])
    assert "| badly-scaled | 1 | 0 |" in capsys.readouterr().out
