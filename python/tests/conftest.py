"""Settings of all tests."""

import matplotlib
import pytest

import certsinc

matplotlib.use("Agg")


def pytest_runtest_setup(item: pytest.Item) -> None:
    if item.get_closest_marker("special") and not certsinc.has_special:
        pytest.skip("this build has no special functions")
