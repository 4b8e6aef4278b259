import os
import runpy
import signal
import socket
import subprocess
import sys
import threading
import time
from itertools import count, islice
from pathlib import Path

import psutil
import pytest

from handa.common import cluster
from handa.common.errors import HandaError, HandaWarning, warn
from handa.common.workers import Workers
from handa.corpus.documents.reading import read_text

dask_cluster = runpy.run_path(str(Path(__file__).parents[1] / "cluster.py"))["dask_cluster"]


def where(_):
    return os.getpid()


def blas_threads(_):
    import numpy  # noqa: F401 (a spawned worker has not loaded BLAS yet)
    import threadpoolctl

    return {library["num_threads"] for library in threadpoolctl.threadpool_info()}


def die_in_mid_reply(_):
    main = threading.get_ident()

    def kill():
        while sys._current_frames()[main].f_code.co_name != "_send":
            time.sleep(0.0005)
        time.sleep(0.003)
        os.kill(os.getpid(), signal.SIGKILL)

    threading.Thread(target=kill, daemon=True).start()
    return bytes(60_000_000)


def check_errors_and_warnings(workers, tmp_path):
    with pytest.warns(HandaWarning) as caught:
        list(workers.map(warn, "aab"))
    assert [str(each.message) for each in caught] == ["a", "a", "b"]
    (tmp_path / "there").write_text("අ\n")
    results = workers.map(read_text, [Path("there"), Path("gone")])
    assert next(results) == "අ\n"
    with pytest.raises(HandaError, match="^gone: No such file"):
        next(results)
    with pytest.raises(ValueError, match="invalid literal"):
        list(workers.map(int, "1x"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_errors_and_warnings_come_in_order(jobs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    endless = count()
    with Workers(jobs) as workers:
        assert list(islice(workers.map(str, endless), 50)) == [str(n) for n in range(50)]
        assert next(endless) < 60
        check_errors_and_warnings(workers, tmp_path)


def test_processes_start_only_when_they_help_and_have_one_thread():
    with Workers(1) as alone, Workers(2) as pool:
        assert {*alone.map(where, "ab"), *pool.map(where, "a"), *pool.map(where, "")} == {os.getpid()}
        assert list(alone.map(blas_threads, "a")) == [{1}]
        others = set(pool.map(where, range(20)))
        assert list(pool.map(blas_threads, "ab")) == [{1}, {1}]
    assert len(others) == 2
    assert not any(map(psutil.pid_exists, others))


@pytest.mark.parametrize("jobs", [1, 2])
def test_batches_and_threads_keep_the_order(jobs):
    with Workers(jobs) as workers:
        assert list(workers.in_batches(abs, range(0, -50, -1), 7)) == list(range(50))
        assert list(workers.in_threads(lambda number: -number, range(0, -50, -1))) == list(range(50))


def test_workers_can_be_spawned(monkeypatch):
    monkeypatch.setenv("HANDA_START_METHOD", "spawn")
    with Workers(2) as workers:
        asks = ["'pytest' in __import__('sys').modules"] * 2
        assert list(workers.map(eval, asks)) == [False, False]
    monkeypatch.setenv("HANDA_START_METHOD", "spoon")
    with Workers(2) as workers, pytest.raises(HandaError, match="must be fork or spawn"):
        list(workers.map(str, "ab"))


def test_a_dead_worker_is_an_error():
    with Workers(2) as workers, pytest.raises(HandaError, match="worker process died"):
        list(workers.map(os._exit, [1, 1]))


@pytest.mark.skipif(sys.platform != "linux", reason="needs SIGKILL")
def test_a_worker_killed_in_mid_reply_is_an_error_and_no_hang():
    with Workers(2) as workers, pytest.raises(HandaError, match="worker process died"):
        list(workers.map(die_in_mid_reply, range(8)))


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_script_with_no_main_guard_leaves_no_process(tmp_path, monkeypatch, stop):
    (script := tmp_path / "script.py").write_text(
        "import signal, time\nfrom handa.common.workers import Workers\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with Workers(2) as workers:\n"
        "    for _ in workers.map(time.sleep, [0, 99, 99, 99]): print(flush=True)\n"
    )
    monkeypatch.delenv("HANDA_START_METHOD", raising=False)
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as parent:
        parent.stdout.readline()
        assert len(psutil.Process(parent.pid).children()) == 2
        parent.send_signal(stop)
        parent.communicate(timeout=30)  # the pipes stay open for as long as any worker lives


def test_a_cluster_gives_the_same_results_though_a_worker_is_stopped(tmp_path, monkeypatch):
    def slowly(number):
        time.sleep(0.03)
        return number * number, os.getpid()

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 2)
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    with dask_cluster() as dask, Workers(scheduler=dask.address) as workers:
        results = workers.map(slowly, range(60))
        first = list(islice(results, 20))
        dask.workers[0].kill()
        assert [square for square, _ in [*first, *results]] == [n * n for n in range(60)]
        assert {pid for _, pid in first} == {worker.pid for worker in dask.workers}
        check_errors_and_warnings(workers, tmp_path)
        dask.workers[1].kill()
        with pytest.raises(HandaError, match="has no workers"):
            list(workers.map(str, "a"))
        dask.scheduler.kill()
        with pytest.raises(HandaError, match="was lost"):
            list(workers.map(str, "a"))


def test_an_absent_cluster_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(HandaError, match=f"{address}: no Dask scheduler"), Workers(scheduler=address):
            pass
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(HandaError, match=r"handa\[cluster\]"), Workers(scheduler=address):
            pass
