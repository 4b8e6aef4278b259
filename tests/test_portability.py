"""What Linux can check of Windows and macOS, besides `pytest --spawn` and scripts/check-wheels."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from handa.common.second_core import SecondCore
from handa.common.start_method import start_method

ROOT = Path(__file__).parents[1]
LAYERS = ("common", "corpus", "lexicons", "plugins", "festival_scheme", "sphinx_wrapper", "handa")
MODULES = "crypt curses fcntl grp posix pty pwd readline resource select selectors syslog termios tty uvloop"
NAMES = {
    "os": "chown chroot fchmod fchown fdatasync fork forkpty get_blocking getegid geteuid getgid getloadavg "
    "getpgid getpgrp getpriority getuid killpg lockf mkfifo mknod nice openpty pipe2 posix_fadvise "
    "posix_fallocate posix_spawn pread pwrite register_at_fork sched_getaffinity sched_setaffinity sendfile "
    "set_blocking setpgid setpriority setsid statvfs sync sysconf uname wait wait3 wait4 WNOHANG "
    "O_CLOEXEC O_DIRECTORY O_NOFOLLOW O_NONBLOCK",
    "signal": "alarm pause pthread_kill pthread_sigmask setitimer sigwait SIGALRM SIGCHLD SIGCONT SIGHUP "
    "SIGKILL SIGPIPE SIGQUIT SIGSTOP SIGTSTP SIGUSR1 SIGUSR2 SIGWINCH",
    "socket": "AF_UNIX SO_REUSEPORT",
    "mmap": "MAP_PRIVATE MAP_SHARED PROT_READ PROT_WRITE",
    "time": "clock_gettime tzset",
}
POSIX_ONLY = {
    *MODULES.split(),
    *(f"{home}.{name}" for home, names in NAMES.items() for name in names.split()),
}
METHODS = ("add_signal_handler", "add_reader", "create_unix_server", "open_unix_connection")
ARGUMENTS = ("pass_fds", "preexec_fn", "process_group", "dir_fd")


def lacks_encoding(call):
    """A text file's default encoding is the code page on Windows."""
    name, owner = call.func.attr, ast.unparse(call.func.value)
    if any(keyword.arg in ("encoding", None) for keyword in call.keywords):
        return False
    if name in ("read_text", "write_text"):
        return len(call.args) == (name == "write_text") and owner != "formatter"  # which is click's
    if any(keyword.arg == "text" for keyword in call.keywords):
        return owner == "subprocess"
    modes = [argument.value for argument in call.args if isinstance(argument, ast.Constant)]
    return name in ("open", "fdopen") and (not call.args or bool({"r", "w", "a", "rt", "wt"} & set(modes)))


def faults(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import():
                yield from (alias.name for alias in node.names if alias.name in POSIX_ONLY)
            case ast.ImportFrom(level=0):
                yield from {node.module, *(f"{node.module}.{a.name}" for a in node.names)} & POSIX_ONLY
            case ast.Attribute(value=ast.Name(id=home), attr=name) if f"{home}.{name}" in POSIX_ONLY:
                if f'hasattr({home}, "{name}")' not in source:
                    yield f"{home}.{name}"
            case ast.Attribute(attr=name) if name in METHODS:
                yield name
            case ast.keyword(arg=name) if name in ARGUMENTS:
                yield name
            case ast.Constant(value=str(text)) if text.startswith(("/dev/", "/proc/", "/bin/")):
                yield text
            case ast.Call(func=ast.Attribute()) if lacks_encoding(node):
                yield f"no encoding in {ast.unparse(node)}"


@pytest.mark.parametrize(
    "source",
    [
        *("import fcntl", "from os import killpg", "os.kill(1, signal.SIGKILL)", "run([], pass_fds=[3])"),
        *("loop.add_signal_handler(2, f)", "Path('/dev/null')", "path.read_text()", "path.write_text(a)"),
        *("path.open()", "os.fdopen(1, 'w')", "subprocess.run([], text=True)"),
    ],
)
def test_the_scan_finds(source):
    assert len(list(faults(source))) == 1


def test_the_source_makes_no_posix_only_call():
    paths = [path for layer in LAYERS for path in (ROOT / layer).rglob("*.py")]
    paths.remove(ROOT / "common" / "second_core.py")  # the next test shows that it forks on Linux alone
    assert len(paths) > 100
    assert [(str(p.relative_to(ROOT)), fault) for p in paths for fault in faults(p.read_text("utf-8"))] == []


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_nothing_forks_on(platform, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("forked"))
    monkeypatch.delattr(os, "sched_getaffinity")
    monkeypatch.setattr(Path, "iterdir", lambda path: pytest.fail(f"read {path}"))
    assert start_method() == "spawn" and SecondCore().both(abs, -1, -2) == (1, 2)


def test_speaking_and_dictating_keep_windows_s_rules(tmp_path):
    """No open file is renamed or deleted, nothing forks, and no text depends on the locale."""
    shutil.copy(Path(__file__).with_name("windows_rules.py"), tmp_path / "sitecustomize.py")
    (log := tmp_path / "broken").touch()
    (tmp_path / "said.flac").touch()
    strict = {"PYTHONPATH": str(tmp_path), "WINDOWS_RULES_LOG": str(log), "PYTHONWARNDEFAULTENCODING": "1"}
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    (tmp_path / "text.txt").write_text("අපි හෙට කොළඹ යනවා", "utf-8")
    script = """if True:
        import sys
        from handa.cli.main import main
        for line in ("speak -f text.txt -o said.flac", "dictate --input said.flac"):
            sys.argv[1:] = line.split()
            try:
                main()
            except SystemExit as end:
                assert not end.code
        assert "sitecustomize" in sys.modules and sys.modules["sitecustomize"]._audit
    """
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=os.environ | strict | ascii_locale,
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    assert "කොළඹ" in done.stdout.decode() and log.read_text("utf-8") == ""
