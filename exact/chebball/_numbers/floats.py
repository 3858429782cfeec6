"""An exact ball as doubles, rounded to the safe side."""

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from chebball._numbers.rationals import to_rational
from chebball._numbers.real import Real, bounds, real, sqrt

_BITS = 128


def float_ball(center: Sequence[Real], radius_squared: Real) -> tuple[NDArray[np.float64], float]:
    """The nearest center, and a radius that makes up for the move. Raises OverflowError beyond the doubles."""
    rounded = list(map(float, center))
    errors = (max(abs(to_rational(near) - end) for end in bounds(x, _BITS)) for near, x in zip(rounded, center))
    shift = sqrt(sum((error * error for error in errors), fmpq(0)))
    needed = bounds(sqrt(radius_squared), _BITS)[1] + bounds(shift, _BITS)[1]
    radius = float(real(needed))
    if to_rational(radius) < needed and (radius := math.nextafter(radius, math.inf)) == math.inf:
        raise OverflowError("the radius is too large for a float")
    return np.array(rounded), radius
