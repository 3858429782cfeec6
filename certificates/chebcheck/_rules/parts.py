"""The rule by parts: B2 and B3. It is proved sound in proofs/rules.md."""

from collections.abc import Collection, Sequence

from .. import _limits
from .._reading.nodes import Node, s7_length
from .._reading.tables import read_places
from .._regions.rows import Rows
from .._regions.targets import StatedBall, empty_ball
from .._verdicts import Refusal, located, require
from .upper import UpperRule, Written, read_upper
from .weights import Weights


def b2_exactly_a_tree(holds: bool, fault: str) -> None:
    require(holds, "B2", f"the tree has too {fault} nodes")


def b3_avoids_the_way(balls: Sequence[int], way: dict[int, None], node: int) -> None:
    if not way.keys().isdisjoint(balls):
        raise Refusal("rejected", "B3", f"the part of node {node} holds a row that is on the way to it")


class Part:
    """`rules` are the upper rules that its proof may be, beside those that prove it empty."""

    def __init__(self, node: Node, rows: Rows, rules: Collection[str]) -> None:
        node.keys(("balls", "proof"))
        self.balls = node["balls"].indices(rows.count)
        self.children = [i for i in self.balls if rows.kappa(i)]  # a half-space is never wrong
        proof, rows = node["proof"], rows.part(self.balls)
        rule = proof.choice("rule", ["weights", *["void"] * (node.version >= 3), *rules])
        self.proof: Weights | UpperRule
        self.empty_ball = empty_ball(rows.dimension) if rule == "void" else None
        if rule == "weights":
            self.proof = Weights(proof.without("rule"), rows)
        else:
            upper = proof.child(proof.members() | {"rule": "edges"}) if rule == "void" else proof
            self.proof = read_upper(upper, rows, Written.RATIONAL)

    def prove(self, ball: StatedBall) -> None:
        if isinstance(self.proof, Weights):
            self.proof.prove_empty()
        else:
            self.proof.prove(self.empty_ball or ball)


class Parts:
    def __init__(self, node: Node, rows: Rows, rules: Collection[str]) -> None:
        node.choice("rule", ("parts",))
        node.keys(("rule", "parts", "tree"))
        self.parts = [Part(part, rows, rules) for part in node["parts"].array()]
        self.tree = read_places(node["tree"], len(self.parts))
        s7_length(self.tree, node["tree"].where, None)

    def prove(self, wrong: int, ball: StatedBall) -> None:
        """Ω_K lies in the ball."""
        self._prove_tree(wrong)
        for k, part in enumerate(self.parts):
            with located(f"in part {k}"):
                part.prove(ball)

    def _prove_tree(self, wrong: int) -> None:
        way: dict[int, None] = {}  # the rows on the way to the next node, in order
        waiting: list[list[int]] = []  # for each of its ancestors, the rows of the children that are still to come
        for node, part in enumerate(self.tree):
            b2_exactly_a_tree(node == 0 or bool(waiting), "many")
            balls, children = self.parts[part].balls, self.parts[part].children
            _limits.multiplying(len(balls), 0, 0)
            b3_avoids_the_way(balls, way, node)
            waiting.append(children[::-1] if len(waiting) < wrong else [])
            while waiting and not waiting[-1]:
                waiting.pop()
                if way:
                    way.popitem()
            if waiting:
                way[waiting[-1].pop()] = None
        b2_exactly_a_tree(not waiting, "few")
