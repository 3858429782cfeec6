"""Fuzz the expressions: any text gives a number that mpmath confirms, or an InputError of one printable line.

python -m tests.fuzz.fuzz_expressions FOLDER -max_total_time=120
"""

import operator
import sys
from pathlib import Path

import atheris
import mpmath

with atheris.instrument_imports(include=["chebball"]):
    from chebball import InputError
    from chebball._numbers.real import real
    from chebball._numbers.text.expressions import PI, postfix
    from chebball._numbers.text.inputs import parse_number

# A byte above 127 stands for one of these, so that most inputs get past the grammar.
WORDS = ("sqrt(", "cos(pi/", "sin(pi*", "tan(pi/", "^(1/", "sqrt(2)", "+sqrt(3)", "*cos(pi/7)", "-5^(1/3)", ")", "1e99")
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow}


def in_floats(text, bits):
    stack = []
    with mpmath.workprec(bits):
        for step in postfix(text):
            if not isinstance(step, str):
                stack.append(+mpmath.pi if step is PI else mpmath.mpf(int(step.p)) / int(step.q))
            elif step in OPERATORS:
                stack[-2:] = [OPERATORS[step](*stack[-2:])]
            else:
                stack[-1] = getattr(mpmath, step)(stack[-1])
            stack[-1] = stack[-1].real  # a zero under a root can come out negative
    return stack[0]


def one_input(data):
    text = "".join(chr(byte) if byte < 128 else WORDS[byte % len(WORDS)] for byte in data)
    text += ")" * (text.count("(") - text.count(")"))
    try:
        number = real(parse_number(text))
    except InputError as error:
        assert str(error).isprintable(), repr(error)
        return
    with mpmath.workprec(100):
        # Floats can lose everything to cancellation, so one of several precisions has to agree.
        value = mpmath.mpf(number)
        assert any(mpmath.almosteq(in_floats(text, bits), value, 1e-20) for bits in (200, 8000, 300_000)), text


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(exist_ok=True)
    options = [f"-artifact_prefix={sys.argv[1]}/", "-timeout=20", "-max_len=60"]
    atheris.Setup([sys.argv[0], *options, *sys.argv[1:]], one_input)
    atheris.Fuzz()
