"""The algebraic identities of the written proofs. Each function yields pairs of expressions that must be equal.

Vectors have no particular dimension. A sum over balls or points has three terms, and a matrix has three rows.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from sympy import Expr, Matrix, Rational, Symbol, eye, fraction, sqrt, symbols, together

from proofs.formal_vectors import ORIGIN, Vector, combination, norm2, vectors

Equations = Iterator[tuple[Expr, Expr]]
IDENTITIES: dict[str, Callable[[], Equations]] = {}

x, z, u, d = vectors("x z u d")
y, rho = symbols("y rho")
CENTERS, RADII_SQUARED = vectors("a0 a1 a2"), symbols("r0:3")
a, r2 = CENTERS[0], RADII_SQUARED[0]


def identity(function: Callable[[], Equations]) -> Callable[[], Equations]:
    IDENTITIES[function.__name__] = function
    return function


def holds(left: Expr, right: Expr) -> bool:
    return fraction(together(left - right))[0].expand() == 0


def level(origin: Vector, point: Vector, height: Expr) -> Expr:
    return height - 2 * (origin @ point) + norm2(origin)


def slack(center: Vector, radius_squared: Expr, point: Vector, height: Expr) -> Expr:
    return radius_squared - norm2(center) + 2 * (center @ point) - height


def weighted_slack(weights: Sequence[Expr], point: Vector, height: Expr, radii: Sequence[Expr] = RADII_SQUARED) -> Expr:
    return sum(w * slack(center, radius, point, height) for w, center, radius in zip(weights, CENTERS, radii))


def value(weights: Sequence[Expr], radii: Sequence[Expr] = RADII_SQUARED) -> Expr:
    mean = combination(weights, CENTERS)
    return weighted_slack(weights, mean, norm2(mean), radii)


def summing_to_one(name: str) -> list[Expr]:
    first, second = symbols(f"{name}0:2")
    return [first, second, 1 - first - second]


def square_matrix(name: str, size: int = 3) -> Matrix:
    return Matrix(size, size, symbols(f"{name}0:{size * size}"))


# rules.md


@identity
def level_and_gap() -> Equations:
    yield level(z, x, y), norm2(x - z) + (y - norm2(x))
    yield slack(a, r2, x, norm2(x)), r2 - norm2(x - a)


@identity
def parallel_axis() -> Equations:
    weights = summing_to_one("w")
    mean = combination(weights, CENTERS)

    def moment(about: Vector) -> Expr:
        return sum(w * norm2(point - about) for w, point in zip(weights, CENTERS))

    yield moment(u), moment(mean) + norm2(u - mean)


@identity
def multipliers_split() -> Equations:
    """At any point (x, y). On the paraboloid the last term is zero."""
    multipliers = symbols("m0:3")
    s, g = sum(multipliers), combination(multipliers, [center - z for center in CENTERS])
    t = rho - weighted_slack(multipliers, z, norm2(z))
    remainder = (s - 1) * norm2(x - z) - 2 * (g @ (x - z)) + t
    yield rho - level(z, x, y), weighted_slack(multipliers, x, y) + remainder + (s - 1) * (y - norm2(x))


@identity
def multipliers_square() -> Equations:
    (g,), (s, t) = vectors("g"), symbols("s t")
    yield (s - 1) * ((s - 1) * norm2(u) - 2 * (g @ u) + t), norm2(u * (s - 1) - g) + (s - 1) * t - norm2(g)


@identity
def exit_step() -> Equations:
    step, rise, gap, slope, length2 = symbols("step rise gap slope length2")
    along = (y - norm2(x)) + (rise - 2 * (x @ d)) * step - norm2(d) * step**2
    yield y + step * rise - norm2(x + d * step), along
    root = (slope + sqrt(slope**2 + 4 * length2 * gap)) / (2 * length2)
    yield gap + slope * root, length2 * root**2


@identity
def slack_in_basis() -> Equations:
    alpha = summing_to_one("alpha")

    def difference(point: Vector, height: Expr) -> Expr:
        return slack(combination(alpha, CENTERS), rho, point, height) - weighted_slack(alpha, point, height)

    yield difference(x, y), difference(ORIGIN, 0)


@identity
def slack_in_units() -> Equations:
    unit = Symbol("unit")
    in_units = slack((a - z) / unit, r2 / unit**2, x, norm2(x))
    yield in_units, (r2 - norm2(z + combination([unit], [x]) - a)) / unit**2


@identity
def cofactor_square() -> Equations:
    alpha, gamma = symbols("alpha gamma")
    square = norm2(combination([2 * gamma], [x]) + d)
    yield 4 * gamma * (alpha + d @ x + gamma * norm2(x)), square + 4 * alpha * gamma - norm2(d)


@identity
def dominant_squares() -> Equations:
    w, diagonal, sizes, pairs = symbols("w0:3"), symbols("D0:3"), symbols("m0:3"), [(0, 1), (0, 2), (1, 2)]
    for signs in product((-1, 1), repeat=3):
        entries = list(zip(pairs, sizes, signs))
        form = sum(diagonal[k] * w[k] ** 2 for k in range(3)) + sum(2 * s * m * w[k] * w[j] for (k, j), m, s in entries)
        rest = sum((diagonal[k] - sum(m for pair, m, _ in entries if k in pair)) * w[k] ** 2 for k in range(3))
        yield form, rest + sum(m * (w[k] + s * w[j]) ** 2 for (k, j), m, s in entries)


@identity
def circumcenter_equations() -> Equations:
    sides, weights = vectors("u0 u1 u2"), symbols("w0:3")
    center = x + combination(weights, sides)
    for side in sides:
        row = 2 * sum(w * (side @ other) for w, other in zip(weights, sides))
        yield norm2(center - x) - norm2(center - (x + side)), row - norm2(side)


@identity
def midpoint() -> Equations:
    yield norm2(x - (z + u) / 2), norm2(x - z) / 2 + norm2(x - u) / 2 - norm2(z - u) / 4


@identity
def leads_from_either_end() -> Equations:
    """In the plane, with I = {0, 1, 2} and J = {1, 2, 3}. The offsets may hold any perturbation."""
    rows = Matrix([[*symbols(f"a{ball}_0:2"), -1] for ball in range(4)])
    offsets = Matrix(symbols("c0:4"))

    def slacks_at_vertex(basis: slice) -> Matrix:
        return offsets - rows * rows[basis, :].adjugate() * offsets[basis, :] / rows[basis, :].det()

    rate = (rows[3, :] * rows[:3, :].adjugate())[0] / rows[:3, :].det()
    yield rate * rows[:3, :].det(), rows[1:, :].det()
    yield rate * slacks_at_vertex(slice(1, 4))[0], -slacks_at_vertex(slice(0, 3))[3]


@identity
def fraction_free_pivot() -> Equations:
    """Row 0 is replaced. The columns of the adjugate are the edges."""
    old, row = square_matrix("m"), Matrix([symbols("n0:3")])
    new = Matrix.vstack(row, old[1:, :])
    edges, new_edges = old.adjugate(), new.adjugate()
    rates = row * edges
    yield rates[0], new.det()
    yield from zip(new_edges[:, 0], edges[:, 0])
    for k in (1, 2):
        yield from zip(new_edges[:, k] * old.det(), rates[0] * edges[:, k] - rates[k] * edges[:, 0])


# convex.md


@identity
def level_of_weights() -> Equations:
    weights = summing_to_one("w")
    yield level(combination(weights, CENTERS), x, y), value(weights) - weighted_slack(weights, x, y)


@identity
def active_set_step() -> Equations:
    """Balls 0 and 1 are the support, with the slack σ at the center, and ball 2 falls short by δ."""
    w, theta, delta, sigma = symbols("w theta delta sigma")
    first, second, entering = CENTERS
    beta = ((entering - second) @ (first - second)) / norm2(first - second)
    offset = entering - combination([beta, 1 - beta], [first, second])
    yield offset @ (first - second), 0
    # The rest holds for any β, with a term that the line above shows to be zero for the nearest point.
    beta = Symbol("beta")
    offset = entering - combination([beta, 1 - beta], [first, second])
    before, after = [w, 1 - w, 0], [w - theta * beta, 1 - w - theta * (1 - beta), theta]
    center, moved = combination(before, CENTERS), combination(after, CENTERS)
    radii = [norm2(center - point) + room for point, room in zip(CENTERS, (sigma, sigma, sigma - delta))]
    slacks = [slack(point, radius, moved, norm2(moved)) for point, radius in zip(CENTERS, radii)]
    skew = offset @ (first - second)
    yield slacks[0] - slacks[1], 2 * theta * skew
    yield slacks[1] - slacks[2], delta - 2 * theta * norm2(offset) - 2 * theta * beta * skew
    yield value(before, radii) - value(after, radii), theta * delta - theta**2 * norm2(offset)


@identity
def path_piece() -> Equations:
    """The hull is d plus vectors at right angles to d. So a = d + u, and w = d + x."""
    t, offset = symbols("t c")
    right_angles = {u @ d: 0, x @ d: 0}

    def gap(at: Expr) -> Expr:
        point = (d + x) + d * (at - 1)
        return (offset + 2 * ((d + u) @ point) - norm2(point)).subs(right_angles)

    yield gap(t), gap(0) + t * (2 - t) * norm2(d)
    beta, omega = summing_to_one("beta"), summing_to_one("omega")
    weights = [b + (o - b) / t for b, o in zip(beta, omega)]
    point = combination(omega, CENTERS) + combination(beta, CENTERS) * (t - 1)
    yield sum(weights), 1
    yield (combination(weights, CENTERS) * t) @ z, point @ z


@identity
def pole_multipliers() -> Equations:
    """z is the origin, and all three spheres pass through the point."""
    t, weights = Symbol("t"), summing_to_one("w")
    point = combination(weights, CENTERS) * t
    radii = [norm2(point - center) for center in CENTERS]
    # Everything is multiplied by t − 1, so that the multipliers are t·λ.
    scaled = [t * w for w in weights]
    yield sum(scaled) - (t - 1), 1
    yield (t - 1) * norm2(point) - weighted_slack(scaled, ORIGIN, 0, radii), norm2(combination(scaled, CENTERS))


# walk.md


@identity
def moved_center() -> Equations:
    delta = Symbol("delta")
    yield level(z + u * delta, x, y), level(z, x, y) - 2 * delta * (u @ (x - z)) + delta**2 * norm2(u)


@identity
def slack_on_a_level() -> Equations:
    yield slack(a, r2, x, y) + level(z, x, y), 2 * ((a - z) @ x) + r2 - norm2(a) + norm2(z)


# roots.md


@identity
def faddeev_leverrier() -> Equations:
    matrix = square_matrix("m")
    adjugate = eye(3)
    for step in (1, 2):
        product = (matrix * adjugate).expand()
        adjugate = eye(3) * product.trace() / step - product
    yield from zip(matrix * adjugate, eye(3) * matrix.det())


# partition.md


@identity
def partition_balls() -> Equations:
    """u is a, with the allowance 0, or a unit vector, with the allowance 1."""
    n, allowance = symbols("n allowance")
    for sign in (1, -1):
        room = n + allowance + norm2(u) / 4 - norm2(x - u * Rational(sign, 2))
        yield room, (n - norm2(x)) + allowance + sign * (u @ x)
    yield norm2(x - z) + norm2(-x - z), 2 * norm2(x) + 2 * norm2(z)


@identity
def partition_room() -> Equations:
    n, t, size = symbols("n t size")
    yield (1 + t - size) * (1 + t + size), (1 + t) ** 2 - size**2
    yield n * (1 + t) ** 2 - (n - t), t * (2 * n + 1 + n * t)
    yield (1 + t) * (2 * n + 1) * t - t * (2 * n + 1 + n * t), (n + 1) * t**2


# paper.md


@identity
def pairwise_spread() -> Equations:
    weights = summing_to_one("w")
    mean, weighted = combination(weights, CENTERS), list(zip(weights, CENTERS))
    pairs = sum(w * other_w * norm2(point - other) for w, point in weighted for other_w, other in weighted)
    yield sum(w * norm2(point - mean) for w, point in weighted), pairs / 2


@identity
def dual_matrix() -> Equations:
    multipliers = symbols("m0:3")
    s, mean = sum(multipliers), combination(multipliers, CENTERS)
    corner = rho - norm2(z) + sum(m * (norm2(c) - radius) for m, c, radius in zip(multipliers, CENTERS, RADII_SQUARED))
    form = (s - 1) * norm2(x) + 2 * ((z - mean) @ x) + corner
    t = rho - weighted_slack(multipliers, z, norm2(z))
    yield form, (s - 1) * norm2(x - z) - 2 * ((mean - z * s) @ (x - z)) + t


@identity
def rounding_chord() -> Equations:
    """The line is x + s·d, with |d| = 1, and the gap is g."""
    near, far, gap, step = symbols("near far g s")
    unit_length = {norm2(d): 1}
    # The constant term of this quadratic is −g, so its roots `near` and −`far` have the product −g.
    excess = (norm2(x + d * step - z) - (norm2(x - z) + gap)).subs(unit_length)
    yield excess, step**2 + 2 * step * (d @ (x - z)) - gap
    weights, points = [far / (near + far), near / (near + far)], [x + d * near, x - d * far]
    yield combination(weights, points) @ u, x @ u
    moment = sum(w * norm2(point - a) for w, point in zip(weights, points))
    yield moment.subs(unit_length), norm2(x - a) + near * far


@identity
def rounding_rotation() -> Equations:
    """The paper's own steps, with its t = d, a₀ = z, y* = |x|² + |d|², u₁ = 1/√(1 + β²) and u₂ = βu₁."""
    beta = Symbol("beta", positive=True)
    u1 = 1 / sqrt(1 + beta**2)
    u2, height = beta * u1, norm2(x) + norm2(d)
    s1, s2 = x * u1 + d * u2, x * u2 - d * u1
    yield (s1 / u1) @ u, (x + d * beta) @ u
    yield (s2 / u2) @ u, (x - d / beta) @ u
    yield norm2(s1) + norm2(s2), height
    yield (s1 * u1 + s2 * u2) @ u, x @ u
    yield norm2(s1 - a * u1) + norm2(s2 - a * u2), level(a, x, height)
    # So when β puts the first point on the sphere of the LP's value, the second is on it too.
    lp = level(z, x, height)
    yield norm2(s1 / u1 - z) - lp, -(beta**2) * (norm2(s2 / u2 - z) - lp)


@identity
def rounding_step() -> Equations:
    tau, gamma = symbols("tau gamma")
    for sign in (1, -1):
        yield (x * (sign * tau) - a) @ u, ((x - a) * (sign * tau) - a * (1 - sign * tau)) @ u
    yield (sqrt(2) * tau + (1 + tau) * gamma).subs(tau, (1 - gamma) / (sqrt(2) + gamma)), 1


@identity
def rounding_gain() -> Equations:
    """The excess over τ²V, without and with the reflection. It is at least 0 when z·x ≤ 0, and when z·x > 0."""
    tau = Symbol("tau")

    def objective(point: Vector) -> Expr:
        return norm2(point - z) - norm2(z)

    yield objective(x * tau) - tau**2 * objective(x), -2 * tau * (1 - tau) * (z @ x)
    yield objective(x * -tau) - tau**2 * objective(x), 2 * tau * (1 + tau) * (z @ x)
