"""The relaxations against float solvers that are given the paper's own programs."""

import json
import math
from fractions import Fraction

import clarabel
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import chebball
from tests.paper.support import centers, queries
from tests.support.instances import in_floats


def in_the_papers_form(balls):
    a, sizes = in_floats(balls)
    return a, (a * a).sum(axis=1) - sizes


def packed(diagonal, border, corner):
    """[[diagonal·I, border], [borderᵀ, corner]], as Clarabel packs a symmetric matrix. Packing keeps inner products."""
    matrix = np.block([[diagonal * np.eye(len(border)), border[:, None]], [border[None], corner]])
    rows, columns = np.tril_indices(len(matrix))
    return matrix[rows, columns] * np.where(rows == columns, 1, math.sqrt(2))


def minimum(costs, rows, limits, cones, hessian=None):
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    hessian = sparse.csc_matrix(np.zeros((len(costs),) * 2) if hessian is None else hessian)
    solution = clarabel.DefaultSolver(hessian, costs, sparse.csc_matrix(rows), limits, cones, settings).solve()
    assert "Solved" in str(solution.status)
    return solution.obj_val


def test_the_lp_agrees_with_highs():
    for balls, z, relaxed, _ in queries():
        (a, b), a0 = in_the_papers_form(balls), np.array(z, dtype=float)
        rows, options = (
            np.c_[-2 * a, np.ones(len(a))],
            {"presolve": False},
        )  # it confuses the two failures
        found = linprog(np.r_[2 * a0, -1], rows, -b, bounds=(None, None), method="highs", options=options)
        assert found.status == (3 if relaxed.lp is None else 0)
        assert relaxed.lp is None or a0 @ a0 - found.fun == pytest.approx(float(relaxed.lp), abs=1e-7)


def test_the_sdp_agrees_with_clarabel():
    for balls, z, relaxed, _ in queries():
        (a, b), a0 = in_the_papers_form(balls), np.array(z, dtype=float)
        costs = -packed(1, -a0, 0)
        rows = np.vstack([packed(0, 0 * a0, 1), *(packed(1, -row, c) for row, c in zip(a, b)), -np.eye(len(costs))])
        cones = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(len(a)), clarabel.PSDTriangleConeT(len(a0) + 1)]
        value = -minimum(costs, rows, np.eye(len(rows))[0], cones)
        assert value + a0 @ a0 == pytest.approx(float(relaxed.sdp), rel=1e-5, abs=1e-5)


def test_dcc_agrees_with_clarabel():
    for balls, result, _ in centers():
        (a, b), p, n = in_the_papers_form(balls), len(balls), balls.dimension
        # The variables are λ, z and y.
        columns = [*(packed(1, -row, c) for row, c in zip(a, b)), *(packed(0, axis, 0) for axis in np.eye(n))]
        rows = -np.vstack([np.eye(p, p + n + 1), np.array([*columns, packed(0, np.zeros(n), 1)]).T])
        limits = np.r_[np.zeros(p), packed(-1, np.zeros(n), 0)]
        cones = [clarabel.NonnegativeConeT(p), clarabel.PSDTriangleConeT(n + 1)]
        value = minimum(np.eye(p + n + 1)[-1], rows, limits, cones, np.diag([0.0] * p + [2.0] * n + [0.0]))
        assert value == pytest.approx(float(result.sqp), rel=1e-5, abs=1e-5)


def test_the_public_hard_instances_are_all_in_case_c(data_folder):
    for line in (data_folder / "farthest.jsonl").read_text("utf-8").splitlines():
        instance = json.loads(line, parse_float=str)
        balls = chebball.Balls(instance["centers"], radii_squared=instance["radii_squared"])
        relaxed = chebball.relax(balls, instance["from"])
        assert relaxed.check() and relaxed.case == "c"
        assert relaxed.bounds[0] <= Fraction(instance["distance_squared"]) * (1 + Fraction(1, 10**20)) < relaxed.sdp
