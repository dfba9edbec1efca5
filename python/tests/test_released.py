"""`released.pickle` was written by version 0.1.0, and must open in every later one."""

import pickle
from pathlib import Path


def test_released_pickles_open():
    stored = (Path(__file__).parent / "released.pickle").read_bytes()
    integral, transform, inverse, approximant, antiderivative, proof = pickle.loads(stored)
    for result, truth in [
        (integral, 9),
        (transform.real, 0.5),
        (transform.imag, -0.5),
        (inverse, 2),
        (approximant(0.5), 0.25),
        (antiderivative(2), 4),
    ]:
        assert result.lo <= truth <= result.hi
        assert result.hi - result.lo < 1e-11
    assert proof.status == "proved"
