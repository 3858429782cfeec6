"""An exact ball as doubles, rounded to the safe side."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.geometry.outwards import covering_radius
from chebball._numbers.real import Real, real

_BITS = 128

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def float_ball(center: Sequence[Real], radius_squared: Real) -> "tuple[NDArray[np.float64], float]":
    """The nearest center, and a radius that makes up for the move. Raises OverflowError beyond the doubles."""
    rounded = list(map(float, center))
    moved, units = list(map(to_rational, rounded)), [to_rational(math.ulp(near)) for near in rounded]
    needed = covering_radius(center, radius_squared, moved, units, _BITS)
    radius = float(real(needed))
    if to_rational(radius) < needed and (radius := math.nextafter(radius, math.inf)) == math.inf:
        raise OverflowError("the radius is too large for a float")
    import numpy as np

    return np.array(rounded), radius
