"""Each runs in a process of its own, since a copy is made only of one that has a single thread."""

import os
import subprocess
import sys

import pytest

from handa.text import G2P

pytestmark = pytest.mark.skipif(
    not hasattr(os, "sched_getaffinity") or len(os.sched_getaffinity(0)) < 2, reason="needs two cores"
)


@pytest.fixture(autouse=True)
def forking(monkeypatch):
    monkeypatch.delenv("HANDA_START_METHOD", raising=False)


def printed(script):
    start = (
        "import os\nfrom handa.common.second_core import SecondCore\ncore, own = SecondCore(), os.getpid()\n"
    )
    done = subprocess.run([sys.executable, "-c", start + script], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_one_copy_serves_every_call_and_ends_with_its_owner():
    script = """
first, second = (core.both(lambda _: os.getpid(), 0, 0) for _ in range(2))
print(first == second, first[0] == own, first[1] != own)
del core
print(not os.path.exists(f"/proc/{first[1]}"))
"""
    assert printed(script) == ["True"] * 4


def test_what_the_copy_fails_at_is_done_here():
    script = """
print(*core.both(lambda item: item if os.getpid() == own else os._exit(1), 1, 2))
for items in (("1", "x"), ("x", "2"), ("3", "4")):
    try:
        print(*core.both(int, *items))
    except ValueError:
        print("refused")
"""
    assert printed(script) == ["1", "2", "refused", "refused", "3", "4"]


def test_the_copy_keeps_no_other_pipe_open():
    script = """
reading, writing = os.pipe()
core.both(str, 1, 2)
os.close(writing)
print(os.read(reading, 1))
"""
    assert printed(script) == ["b''"]


def test_a_process_with_threads_is_not_copied():
    script = """
import threading
threading.Thread(target=threading.Event().wait, daemon=True).start()
print(core.both(lambda _: os.getpid(), 0, 0) == (own, own))
"""
    assert printed(script) == ["True"]


def test_g2p_says_and_reports_a_long_text_as_it_does_its_lines(handa, tmp_path):
    lines = ["αβ ගම", *["වන අලි 5ක් ආවා", "", "අපි වැඩ කලා."] * 1000, "γδ ගම"]
    (tmp_path / "long.txt").write_text("\n".join(lines), "utf-8")
    done = handa("g2p", tmp_path / "long.txt")
    assert done.stdout.splitlines() == list(map(G2P().convert, lines))
    assert done.stderr.endswith(": αβ γδ\n")


def test_each_core_uses_the_words_that_the_other_has_pronounced(handa, tmp_path):
    first, second = ["වන අලි ආවා"] * 19_000, ["කර පිට ගෙනාවා"] * 19_000
    lines = [*first, *second, *second, *first]
    (tmp_path / "long.txt").write_text("\n".join(lines), "utf-8")
    said = {line: G2P().convert(line) for line in set(lines)}
    assert handa("g2p", tmp_path / "long.txt").stdout.splitlines() == list(map(said.get, lines))
