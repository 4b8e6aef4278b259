import shutil
from pathlib import Path

import pocketsphinx

from handa.lexicons import english as dictionary
from handa.plugins.romanised import english


def test_pocketsphinx_is_given_an_ascii_path_wherever_it_is_installed(tmp_path, monkeypatch):
    (folder := tmp_path / "සුනිල්").mkdir()
    copy = Path(shutil.copy(dictionary.english_file("en-us.lm.bin"), folder))
    load, find, here = pocketsphinx.NGramModel, dictionary.english_file, Path.cwd()

    def as_on_windows(config, logs, path):
        assert path.isascii()
        return load(config, logs, path)

    monkeypatch.setattr(dictionary, "english_file", lambda name: copy if name == copy.name else find(name))
    monkeypatch.setattr(pocketsphinx, "NGramModel", as_on_windows)
    costs = english.read_english(english.train_english())
    assert costs["the"] < costs["village"] and Path.cwd() == here


def test_an_unlisted_word_is_judged_by_its_letters():
    spelling = english.EnglishSpelling(english.train_english_spelling(["sing", "ring", "string", "it's"]))
    assert spelling.cost("sting") < spelling.cost("gnits") - 5
