"""Threads, signals, `fork`, the command, and life without the optional packages."""

import json
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

import certsinc

#: A guard against a hang, and no measure of speed.
PATIENCE = 300


def python(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=PATIENCE)


def moment(k):
    return certsinc.integrate(lambda x: x**k * certsinc.exp(-x), digits=150)


def test_threads():
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(moment, range(6))) == [moment(k) for k in range(6)]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    f, wanted = certsinc.approximate("t*exp(-t)"), [moment(k) for k in range(3)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(f, [1, 2]).get(PATIENCE) == [f(1), f(2)]
        if method == "fork":
            assert pool.map_async(moment, range(3)).get(PATIENCE) == wanted
        with pytest.raises(certsinc.DivergenceError):
            pool.apply_async(certsinc.integrate, ("1/x",)).get(PATIENCE)


def test_errors_are_pickled():
    error = pickle.loads(pickle.dumps(certsinc.TraceError("why")))
    assert (type(error), str(error)) == (certsinc.TraceError, "why")


@pytest.mark.parametrize(
    "call",
    [
        lambda: certsinc.laplace("sqrt(t)/(1+t)", range(1, 3000), digits=1500),
        lambda: certsinc.approximate("sqrt(t)/(exp(t-2)+1)", digits=800, map="log1p"),
    ],
)
def test_ctrl_c_stops_long_work(call, monkeypatch):
    """Each call would take far longer than all tests. The signal needs the GIL to be sent."""
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    read = certsinc._api.request

    def read_and_start(*arguments, **options):
        request = read(*arguments, **options)
        timer.start()
        return request

    monkeypatch.setattr(certsinc._api, "request", read_and_start)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    monkeypatch.undo()
    assert 2 in moment(2)


def test_the_command():
    done = python("-m", "certsinc", "integrate", "-exp(-x)", "--from", "0", "--format", "json")
    answer = json.loads(done.stdout)
    assert Decimal(answer["lo"]) <= -1 <= Decimal(answer["hi"])
    assert python("-m", "certsinc", "--version").stdout == f"certsinc {certsinc.__version__}\n"
    assert python("-m", "certsinc", "integrate", "(").returncode == 2
    assert python("-m", "certsinc", "integrate", "1/x", "--from", "0").returncode == 3


def test_other_packages_are_optional():
    script = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["numpy", "sympy", "mpmath", "matplotlib", "flint"]))
        import certsinc
        f = certsinc.approximate(lambda t: t * certsinc.exp(-t))
        assert "1/e" in f(1) and "2/e^2" in f.values([2])[0]
        for call in (f.plot, f(1).to_arb, f(1).to_mpmath, lambda: f([1])):
            try:
                call()
            except certsinc.Error as error:
                print(str(error).split()[-1])
    """
    done = python("-c", script)
    assert done.stdout.split() == ["matplotlib`", "python-flint`", "mpmath`", "numpy`"], done.stderr
