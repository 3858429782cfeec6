"""The exact smallest ball around an intersection of balls, with a certificate."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from chebball._balls import Balls as Balls
    from chebball._errors import CheckError as CheckError
    from chebball._errors import InputError as InputError
    from chebball._errors import UndecidedError as UndecidedError
    from chebball._numbers.real import Real as Real
    from chebball._oracle.points import CertifyFarthestResult as CertifyFarthestResult
    from chebball._oracle.points import certify_farthest as certify_farthest
    from chebball._oracle.weights import CertifyWeightsResult as CertifyWeightsResult
    from chebball._oracle.weights import certify_weights as certify_weights
    from chebball._paper.ellipsoid import EllipsoidResult as EllipsoidResult
    from chebball._paper.ellipsoid import ellipsoid as ellipsoid
    from chebball._paper.partition import PartitionResult as PartitionResult
    from chebball._paper.partition import partition as partition
    from chebball._paper.relax import relax as relax
    from chebball._paper.relaxation_result import RelaxationResult as RelaxationResult
    from chebball._paper.sqp_bounds import SqpResult as SqpResult
    from chebball._paper.uq import UQ as UQ
    from chebball._paper.uq import UQResult as UQResult
    from chebball._questions.certify import CertifyResult as CertifyResult
    from chebball._questions.certify import certify as certify
    from chebball._questions.certify_miniball import CertifyMiniballResult as CertifyMiniballResult
    from chebball._questions.certify_miniball import certify_miniball as certify_miniball
    from chebball._questions.extent import ExtentResult as ExtentResult
    from chebball._questions.extent import extent as extent
    from chebball._questions.farthest import farthest as farthest
    from chebball._questions.miniball import MiniballResult as MiniballResult
    from chebball._questions.miniball import miniball as miniball
    from chebball._questions.results import CenterResult as CenterResult
    from chebball._questions.results import FarthestResult as FarthestResult
    from chebball._questions.solve import solve as solve
    from chebball._reading.files import read as read
    from chebball._reporting.plots import plot as plot

    __version__: str

# Each name is imported on first use, so that a command starts with only what it needs.
_HOMES = {
    "Balls": "_balls",
    "CenterResult": "_questions.results",
    "CertifyFarthestResult": "_oracle.points",
    "CertifyMiniballResult": "_questions.certify_miniball",
    "CertifyResult": "_questions.certify",
    "CertifyWeightsResult": "_oracle.weights",
    "CheckError": "_errors",
    "EllipsoidResult": "_paper.ellipsoid",
    "ExtentResult": "_questions.extent",
    "FarthestResult": "_questions.results",
    "InputError": "_errors",
    "MiniballResult": "_questions.miniball",
    "PartitionResult": "_paper.partition",
    "Real": "_numbers.real",
    "RelaxationResult": "_paper.relaxation_result",
    "SqpResult": "_paper.sqp_bounds",
    "UQ": "_paper.uq",
    "UQResult": "_paper.uq",
    "UndecidedError": "_errors",
    "certify": "_questions.certify",
    "certify_farthest": "_oracle.points",
    "certify_miniball": "_questions.certify_miniball",
    "certify_weights": "_oracle.weights",
    "ellipsoid": "_paper.ellipsoid",
    "extent": "_questions.extent",
    "farthest": "_questions.farthest",
    "miniball": "_questions.miniball",
    "partition": "_paper.partition",
    "plot": "_reporting.plots",
    "read": "_reading.files",
    "relax": "_paper.relax",
    "solve": "_questions.solve",
}

__all__ = sorted(_HOMES)

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return _import_module("importlib.metadata").version(__name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return __all__
