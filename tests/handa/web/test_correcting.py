import json
import shlex
from pathlib import Path

import numpy as np
import pytest

from handa.corpus.audio.files import write_wav
from handa.corpus.speech.utterances import read_corpus
from handa.recognition import adapt
from handa.sphinx import prepare

LINES = [(1, "මම ගෙදර|ගෙදරට යනවා"), (4, "හෙට එන්න")]


def recognised(server, path):
    server.until(lambda: server.ask("GET", path).json["state"] in ("done", "failed"))
    return server.ask("GET", path).json


def texts(lines):
    return [" ".join(word["text"] for word in line["words"]) for line in lines]


def test_recognition_resumes_and_its_corrected_corpus_is_adapted_to(server, speech, tmp_path):
    write_wav(twice := tmp_path / "twice.wav", np.tile(speech.samples(22050), 2), 22050)
    path = "transcripts/" + server.ask("POST", "transcripts?name=my+talk.wav", twice.read_bytes()).json["id"]
    whole = recognised(server, path)
    assert texts(whole["lines"]) == [speech.text] * 2
    assert server.ask("GET", f"{path}?since={whole['revision']}").json["lines"] == []
    peaks = np.frombuffer(server.ask("GET", f"{path}/peaks").body, "u1")
    assert len(peaks) == pytest.approx(50 * whole["seconds"], abs=1)
    assert (peaks[:40].max(), peaks.max()) == (0, 255)

    # As if the server had been killed in the middle of writing the second line.
    log, manifest = (server.home / path / name for name in ("lines.jsonl", "transcript.json"))
    log.write_bytes(log.read_bytes()[:-30])
    manifest.write_text(json.dumps(json.loads(manifest.read_bytes()) | {"recognised": False}))
    assert server.ask("GET", path).json["state"] == "stopped"
    corrected = speech.text.replace("පාසල්", "පාසැල්")
    assert server.ask("PUT", f"{path}/lines", whole["lines"][0] | {"text": corrected}).status == 200
    server.post(f"{path}/recognition")
    resumed = recognised(server, path)
    assert texts(resumed["lines"]) == [corrected, speech.text]
    assert resumed["lines"][1]["start"] == pytest.approx(whole["lines"][1]["start"], abs=0.1)
    assert "lines.jsonl:2: is damaged" in resumed["warnings"][0]

    saved = server.post(f"{path}/corpus", speaker="අමල්")
    folder = Path(saved["folder"])
    assert shlex.split(saved["commands"]["adapt"]) == ["handa", "sphinx", "adapt", str(folder)]
    assert [(one.speaker, one.text) for one in read_corpus(folder)] == [
        ("අමල්", corrected),
        ("අමල්", speech.text),
    ]
    adapt(folder, tmp_path / "model", check=False)
    assert list((tmp_path / "model").iterdir())
    assert server.ask("DELETE", path).status == 200
    assert (server.ask("GET", path).status, (server.home / path).exists(), folder.exists()) == (
        404,
        False,
        True,
    )


def test_a_corpus_leaves_out_what_training_would_refuse(server, stored_transcript, tmp_path):
    path = "transcripts/" + stored_transcript([*LINES, (6, "日本"), (7, "අද"), (8, "හරි"), (15, "නෑ")], 20)
    lines = server.ask("GET", path).json["lines"]
    assert "ticked" in server.ask("POST", f"{path}/corpus", {"only_checked": True}).json["error"]
    server.ask("PUT", f"{path}/lines", lines[1] | {"checked": True})
    server.ask("PUT", f"{path}/lines", lines[3] | {"text": "විශ්වවිද්‍යාලය " * 9})
    server.ask("PUT", f"{path}/lines", lines[4] | {"spoken_marks": True})
    saved = server.post(f"{path}/corpus")
    reasons = {one["start"]: one["reason"] for one in saved["left_out"]}
    expected = {6: "cannot pronounce 日本", 7: "too short", 8: "punctuation", 15: "silent"}
    assert reasons.keys() == expected.keys()
    assert all(words in reasons[start] for start, words in expected.items()), reasons
    assert [one.seconds for one in read_corpus(saved["folder"])] == [2.3, 1.8]
    prepare([Path(saved["folder"])], tmp_path / "project", jobs=1)
    ticked = server.post(f"{path}/corpus", only_checked=True)
    assert [one.text for one in read_corpus(ticked["folder"])] == ["හෙට එන්න"]
    assert len(read_corpus(saved["folder"])) == 2


def test_the_sound_comes_in_short_ranges(server, stored_transcript):
    path = "transcripts/" + stored_transcript(LINES, 100)
    sound = (server.home / path / "sound.wav").read_bytes()
    for wanted, first, last in (
        ("0-", 0, 2**20 - 1),
        ("50-59", 50, 59),
        ("3200000-9999999", 3200000, 3200043),
    ):
        answer = server.ask("GET", f"{path}/sound", headers={"Range": f"bytes={wanted}"})
        assert (answer.status, answer.headers["content-range"]) == (206, f"bytes {first}-{last}/3200044")
        assert answer.body == sound[first : last + 1]
    assert server.ask("GET", f"{path}/sound").body == sound


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ({"start": 2, "end": 1}, 422),
        ({"start": 11, "end": 12, "text": "අද"}, 400),
        ({"start": 1, "end": 2, "words": [{"text": " ", "start": 1, "end": 2}]}, 422),
        ({"start": 1, "end": 2, "text": "අ" * 2001}, 413),
    ],
)
def test_a_bad_line_is_refused_and_changes_nothing(server, stored_transcript, line, status):
    path = "transcripts/" + stored_transcript(LINES)
    before = server.ask("GET", path).json
    assert server.ask("PUT", f"{path}/lines", line).status == status
    assert server.ask("GET", path).json == before


def test_what_cannot_be_opened_is_named_and_hides_nothing_else(server, stored_transcript):
    good, newer, damaged = (stored_transcript(LINES) for _ in range(3))
    for name, text in ((newer, '{"format": 2}'), (damaged, "[")):
        (server.home / "transcripts" / name / "transcript.json").write_text(text)
    listed = server.ask("GET", "transcripts").json
    assert good in [one["id"] for one in listed["transcripts"]]
    assert ["newer handa" in listed["warnings"][0], "is damaged" in listed["warnings"][1]] == [True, True]
    assert (
        server.ask("POST", "transcripts", b"not a recording" * 200)
        .json["error"]
        .startswith("the recording: ")
    )
    assert server.ask("GET", "transcripts").json == listed


def test_subtitles_follow_a_text_that_was_corrected_as_a_whole(server):
    phrases = [[{"text": "මම", "start": 1, "end": 2}, {"text": "යනවා", "start": 2, "end": 3}]]
    srt = server.post("subtitles", phrases=phrases, text="අපි යනවා නේද?")["srt"]
    assert srt == "1\n00:00:01,000 --> 00:00:03,000\nඅපි යනවා නේද?\n\n"
