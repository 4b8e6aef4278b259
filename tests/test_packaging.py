import configparser
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from email import message_from_bytes
from functools import partial
from pathlib import Path

import pytest

from handa.common.atomic_write import replacing_folder
from handa.recognition import adapt

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[1]
SETUP = configparser.ConfigParser()
SETUP.read(ROOT / "setup.cfg", encoding="utf-8")
FOLDERS = dict(line.split(" = ") for line in SETUP["options"]["package_dir"].strip().splitlines())
RELEASED = "source distribution"


def source_files():
    """Each file of the packages, by its path in an installation."""
    return {
        Path(*package.split("."), path.relative_to(ROOT / folder))
        for package, folder in FOLDERS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_checkout(target):
    for name in (*FOLDERS.values(), "licences"):
        shutil.copytree(
            ROOT / name, target / name, symlinks=True, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("setup.cfg", "pyproject.toml", "MANIFEST.in", "README.md", "LICENSE", "NOTICE"):
        shutil.copy(ROOT / name, target)


def git(*arguments, cwd):
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *arguments, cwd=cwd)


@pytest.fixture(scope="module", params=[RELEASED, "git URL", "links as plain files"])
def way(request):
    """Each of the ways that a user may come by a wheel."""
    return request.param


@pytest.fixture(scope="module")
def wheel(way, tmp_path_factory):
    """Only the one that would be released is compressed, since that takes most of the time."""
    work = tmp_path_factory.mktemp("packaging")
    copy_checkout(source := work / "source")
    (work / "stored.cfg").write_text("[bdist_wheel]\ncompression = stored\n")
    stored = {**os.environ, "DIST_EXTRA_CONFIG": str(work / "stored.cfg")}
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
    pip_wheel = partial(run, sys.executable, "-m", "pip", "wheel", *offline, "-w", work, env=stored)
    if way == RELEASED:
        setup = (sys.executable, "-c", "import setuptools; setuptools.setup()")
        run(*setup, "sdist", "--formats", "tar", "--dist-dir", work, cwd=source)
        pip_wheel(*work.glob("*.tar"), env=None)
    elif way == "git URL":
        git("init", cwd=source)
        git("config", "core.compression", "0", cwd=source)
        git("config", "pack.window", "0", cwd=source)
        git("add", ".", cwd=source)
        git("commit", "--no-gpg-sign", "-m", "Everything", cwd=source)
        pip_wheel(f"git+{source.as_uri()}")
    else:  # what git writes with core.symlinks=false
        for link in filter(Path.is_symlink, list((source / "handa").iterdir())):
            target = str(link.readlink())
            link.unlink()
            link.write_text(target)
        pip_wheel(source)
    [built] = work.glob("*.whl")
    yield built
    shutil.rmtree(work)


@pytest.fixture(scope="module")
def installed(wheel):
    site = wheel.parent / "site"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-compile",
        "--target",
        site,
        wheel,
    )
    return site


def cards():
    return [path.relative_to("handa") for path in source_files() if path.name == "MODEL_CARD.md"]


def card_licences():
    """The identifiers in the last column of every card's sources."""
    found = set()
    for card in cards():
        sources = (
            (ROOT / card).read_text("utf-8").split("| Source | Credit | Licence |\n")[1].split("\n\n")[0]
        )
        for row in sources.splitlines()[1:]:
            found.update(row.split("|")[-2].strip().split(", "))
    return found


def test_setup_lists_every_package():
    packages = {".".join(path.parent.parts) for path in source_files() if path.suffix == ".py"}
    assert set(SETUP["options"]["packages"].split()) == packages


def test_every_model_has_a_card_that_the_notice_lists():
    suffixes = {".npz", ".xz", ".tsv", ".htsvoice", ".bin", ".onnx"}
    folders = {card.parent for card in cards()}
    models = [path.relative_to("handa") for path in source_files() if path.suffix in suffixes]
    models.remove(Path("web/data/messages.tsv"))  # the page's own wording
    assert [path for path in models if folders.isdisjoint(path.parents)] == []
    listed = re.findall(r"^    (\S+/\S+)", (ROOT / "NOTICE").read_text("utf-8"), re.MULTILINE)
    assert set(map(Path, listed)) == folders


def test_an_adapted_model_keeps_the_credits_and_says_that_it_was_changed(tmp_path, say):
    (corpus := tmp_path / "corpus").mkdir()
    for number, sentence in enumerate((ROOT / "scripts" / "sample.txt").read_text("utf-8").splitlines()):
        say(sentence, corpus / f"{number}.wav")
        (corpus / f"{number}.txt").write_text(sentence, "utf-8")
    adapt(corpus, tmp_path / "model", check=False)
    assert "only the starting point" in (tmp_path / "model" / "MODEL_CARD.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("folder", "marker"),
    [
        ("sphinx_wrapper/data/si", "model.json"),
        ("festival_scheme/voice/data/handa_si", "voice.json"),
        ("lexicons/data/si", "corrector.npz"),
    ],
)
def test_a_card_neither_blocks_a_rebuild_nor_is_lost_in_it(tmp_path, folder, marker):
    model = shutil.copytree(ROOT / folder, tmp_path / "model")
    for _ in range(2):  # without a record of handa's own files, and then with one
        with replacing_folder(model, marker) as new:
            shutil.copytree(model, new, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.md", ".*"))
    assert (model / "MODEL_CARD.md").read_bytes() == (ROOT / folder / "MODEL_CARD.md").read_bytes()


def test_the_wheel_declares_and_holds_the_licences_of_its_models(installed):
    [info] = installed.glob("*.dist-info")
    metadata = message_from_bytes((info / "METADATA").read_bytes())
    assert set(metadata["License-Expression"].split(" AND ")) == {"MIT", *card_licences()}
    texts = {f"licences/{name}.txt" for name in card_licences() - {"MIT"}}
    texts |= {"LICENSE", "NOTICE", *(path.relative_to(ROOT).as_posix() for path in ROOT.glob("licences/*"))}
    assert set(metadata.get_all("License-File")) == texts
    assert [
        name for name in texts if (info / "licenses" / name).read_bytes() != (ROOT / name).read_bytes()
    ] == []


def test_the_wheel_has_each_file_once_and_no_other(wheel, way):
    with zipfile.ZipFile(wheel) as archive:
        names = [Path(name) for name in archive.namelist() if ".dist-info/" not in name]
    assert sorted(names) == sorted(source_files())
    if way == RELEASED:  # the others would compress to the same size
        assert wheel.stat().st_size < 90e6


def test_the_wheel_has_every_file_under_one_name(installed):
    assert [path for path in source_files() if not (installed / path).is_file()] == []
    assert {path.name.split("-")[0] for path in installed.iterdir()} == {"bin", "handa"}


def test_the_wheel_works_from_another_folder(installed, tmp_path):
    # -S leaves the editable installation's hook unread, so that only the dependencies are borrowed.
    libraries = [str(installed), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": os.pathsep.join(libraries)}}
    command = (sys.executable, "-S", installed / "bin" / "handa")
    assert "extract" in run(*command, "--help", **options)
    assert run(*command, "g2p", input="ගම\n", **options).split()[1:] == ["a", "m", "ə"]
    assert str(installed / "handa" / "sphinx_wrapper" / "data") in run(*command, "doctor", **options)
