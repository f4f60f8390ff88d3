"""Threads, fork, Ctrl-C and the end of the interpreter."""

import ctypes.util
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import phaseroots as pr
from support import members, run_python, same_bits


@pytest.mark.slow
@pytest.mark.parametrize(
    "build",
    [
        lambda: pr.GaussJacobi(200_000, 2.5, -0.3),
        lambda: pr.GaussLaguerre(300),
        lambda: pr.BesselZeros(7.5, 200_000),
    ],
)
def test_many_threads_read_one_object_whose_tables_are_not_fitted_yet(build):
    names, workers = members(build()), 12
    expected = {name: getattr(build(), name).read() for name in names}
    for _ in range(3):
        shared, barrier = build(), threading.Barrier(workers)

        def read(worker, shared=shared, barrier=barrier):
            name, key = names[worker % len(names)], slice(worker, None, 1 if worker < 8 else 101)
            barrier.wait()
            return same_bits(getattr(shared, name)[key], expected[name][key])

        with ThreadPoolExecutor(workers) as pool:
            assert all(pool.map(read, range(workers)))


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_after_threads_were_used():
    code = """
        import os, signal
        rule = pr.GaussLegendre(2**23)  # long enough to wake threads
        nodes, _ = rule.compute(threads=2)
        if os.fork() == 0:
            signal.alarm(120)
            again = rule.compute(threads=2)[0], pr.GaussLegendre(2**23).nodes.read(threads=2)
            os._exit(0 if (again == nodes).all() else 1)
        print(os.wait()[1], (rule.nodes.read(threads=2) == nodes).all())
    """
    assert run_python(code) == "0 True"


@pytest.mark.slow
@pytest.mark.skipif(not ctypes.util.find_library("gomp"), reason="needs GCC's OpenMP")
def test_a_child_that_imports_us_after_its_parent_used_openmp():
    code = """if True:
        import ctypes, ctypes.util, os, signal
        nothing = ctypes.CDLL(None).getpid
        ctypes.CDLL(ctypes.util.find_library("gomp")).GOMP_parallel(nothing, None, 2, 0)
        if os.fork() == 0:
            signal.alarm(120)
            import phaseroots as pr
            os._exit(0 if pr.GaussLegendre(2**23 + 1).nodes.read(threads=2)[2**22] == 0 else 1)
        raise SystemExit(os.wait()[1] != 0)
    """
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_threads_that_are_asked_for_start():
    code = """
        import os
        count = lambda: len(os.listdir("/proc/self/task"))
        before = count()
        pr.GaussLegendre(1000).nodes.read()
        unasked = count()
        pr.GaussLegendre(1000).nodes.read(threads=3)
        print(unasked - before, count() - before if "omp.so" in open("/proc/self/maps").read() else 2)
    """
    assert run_python(code) == "0 2"


def test_python_ends_cleanly_while_daemon_threads_are_in_our_calls():
    """The sleep in __del__ lets the threads ask for the GIL once the interpreter is shutting down."""
    code = """
        import threading, time

        def slow(t):
            time.sleep(0.001)
            return 1e4 * (2 + np.sin(t))

        solution, points = pr.solve(slow, (0, 9), 0, 1), np.linspace(0, 9, 10**4)
        calls = [
            lambda: pr.GaussJacobi(10**5, 1, 2).compute(),
            lambda: pr.BesselZeros(3, 10**5).roots[::7],
            lambda: pr.GaussLegendre(10**12).integrate(np.cos),
            lambda: pr.solve(slow, (0, 9), 0, 1).phases,
            lambda: pr.solve(lambda t: 1e4 * (2 + np.sin(t)), (0, 500), 0, 1),
            lambda: solution(points),
        ]

        def repeat(call):
            while True:
                call()

        class Lingering:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)

        for call in calls:
            threading.Thread(target=repeat, args=[call], daemon=True).start()
        time.lingering = Lingering()
        time.sleep(0.2)
        print("ending")
    """
    assert run_python(code) == "ending"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs memory that is backed only when touched")
@pytest.mark.parametrize("call", ["rule.nodes.read(0, size, out=x)", "rule.compute(0, size, out=(x, w))"])
def test_ctrl_c_stops_a_read_midway(call):
    """The signal comes from a Python thread that sees the first element, so the GIL is free meanwhile."""
    code = f"""
        import signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        rule, size = pr.GaussLegendre(10**12), 2**28
        x, w = np.zeros(size), np.zeros(size)

        def interrupt():
            while x[0] == 0:
                time.sleep(0.001)
            signal.raise_signal(signal.SIGINT)

        threading.Thread(target=interrupt).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(x[0] != 0, x[-1] == 0, rule.nodes[0] == x[0])
    """
    assert run_python(code) == "True True True"


@pytest.mark.parametrize("call", ["rule.integrate(np.cos)", "sum(rule.weights)"])
def test_ctrl_c_stops_a_call_that_would_take_days(call):
    code = f"""
        import signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        rule = pr.GaussLegendre(10**15)
        try:
            threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
            {call}
        except KeyboardInterrupt:
            print("stopped")
    """
    assert run_python(code) == "stopped"
