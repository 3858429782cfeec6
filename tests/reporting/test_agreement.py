from dataclasses import replace

import pytest

import chebball
from chebball import CheckError
from chebball._reporting.checking import check_answer


def test_a_partition_answer_that_its_certificate_does_not_prove_is_withheld():
    yes, no = chebball.partition([1, 2, 3]), chebball.partition([1, 2, 4])
    assert check_answer(yes).verdict == check_answer(no).verdict == "verified"
    for forged in (replace(yes, signs=(1, 1, 1)), replace(no, partition=True), replace(no, optimum=yes.optimum)):
        with pytest.raises(CheckError):
            check_answer(forged)
