import shutil
import sys

import numpy as np
import pytest

from handa.common.install_hints import install_hint
from handa.corpus.audio.files import write_wav
from handa.doctor import diagnose


def states(done):
    return {line[9:].split("  ")[0]: line.split()[0] for line in done.stdout.splitlines()}


def test_a_full_machine_lacks_nothing(handa, tmp_path, virtual_microphone, display):
    write_wav(tmp_path / "quiet.wav", np.zeros(160), 16000)
    found = states(handa("doctor", env=virtual_microphone(tmp_path / "quiet.wav")))
    assert {"language si", "recogniser", "microphone", "keyboard", "Festival"} <= set(found)
    assert set(found.values()) == {"ok"}


def test_optional_parts_come_with_their_remedy(handa, tmp_path, sound_card):
    done = handa("doctor", env={**sound_card(), "PATH": str(tmp_path)})
    assert states(done)["Festival"] == states(done)["microphone"] == states(done)["keyboard"] == "missing"
    assert f"to get it: {install_hint('festival')}" in done.stdout


@pytest.mark.parametrize(
    ("platform", "manager"), [("linux", "apt"), ("linux", "dnf"), ("darwin", "brew"), ("win32", "winget")]
)
def test_hints_suit_the_system(monkeypatch, platform, manager):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(shutil, "which", lambda name, path=None: name == manager)
    assert f"{manager} install" in install_hint("ffmpeg")
    assert install_hint("festival") and install_hint("portaudio")


def test_with_no_package_manager_festival_is_built(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(shutil, "which", lambda name, path=None: None)
    assert install_hint("festival").startswith("build Festival")


def test_windows_cannot_train(monkeypatch):
    findings = diagnose()
    next(finding for finding in findings if finding.name == "PyTorch")
    monkeypatch.setattr(sys, "platform", "win32")
    trainer = next(findings)
    assert trainer.name == "pstrain" and not trainer.ok and "WSL" in trainer.detail


def test_a_broken_model_fails(handa, tmp_path, home):
    (home / "profile" / "model").mkdir(parents=True)
    assert states(handa("doctor", status=1))["recogniser"] == "broken"
    assert [finding.name for finding in diagnose() if finding.required and not finding.ok] == ["recogniser"]
