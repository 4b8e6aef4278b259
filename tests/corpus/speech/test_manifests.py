import gzip
import json
import shutil
import warnings

import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from handa.common.errors import HandaError, HandaWarning
from handa.corpus.audio.files import read_audio
from handa.corpus.speech.utterances import check_corpus, read_corpus
from handa.manifests import export_manifest

pytestmark = pytest.mark.filterwarnings("error::handa.common.errors.HandaWarning")
A, B = '"ඔව්", හරි', "ශ්‍රී ලංකා"
RATE = 8000


def sound(path, seconds=4, channels=1):
    """Each sample is a tenth of its own time, so that an excerpt shows where it came from."""
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, np.outer(np.arange(seconds * RATE) / RATE / 10, np.ones(channels)), RATE)
    return path


def write(path, *rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    data = "".join(f"{row if isinstance(row, str) else json.dumps(row)}\n" for row in rows).encode()
    path.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)
    return path


def held(corpus):
    """Each utterance, with the times of the sound that it really gives."""
    found = []
    for one in read_corpus(corpus):
        samples = read_audio(one.audio, RATE)
        assert len(samples) / RATE == pytest.approx(one.seconds, abs=0.002)
        found.append((one.id, one.speaker, one.text, *(round(10 * float(samples[n]), 2) for n in (0, -1))))
    return found


def recording(name="r", source="wav/r.wav", kind="file", channels=(0,), **more):
    return {"id": name, "sources": [{"type": kind, "channels": list(channels), "source": source}], **more}


def supervision(name, start, duration, text=A, **more):
    times = {"start": start, "duration": duration}
    return {"id": name, "recording_id": "r", "channel": 0, "text": text, "speaker": "s", **times, **more}


def cut(start, *supervisions, **more):
    return {"id": "c", "start": start, "supervisions": supervisions, "recording": recording(), **more}


@pytest.fixture
def top(tmp_path):
    sound(tmp_path / "set" / "wav" / "r.wav")
    return tmp_path / "set"


def test_nemo_clips_and_segments(top):
    for name in ("one/a.wav", "two/a.wav", "b.flac", "c.wav"):
        sound(top / name, 1)
    (top / "said.lst").write_text(f"{B}\n", "utf-8")
    manifest = write(
        top / "train.json",
        {"audio_filepath": "wav/r.wav", "duration": 1.5, "text": A, "speaker": 0.0},
        {"audio_filepath": "wav/r.wav", "offset": 2, "duration": 1, "text": f"{B}\n[noise]", "speaker": "t"},
        "",
        {
            "audio_filepath": "wav/r.wav",
            "offset": "3.25",
            "duration": None,
            "text": "5",
            "normalized_text": A,
        },
        {"audio_filepath": "one/a.wav", "duration": 0.95, "text": A, "id": "same"},
        {
            "audio_filepath": str(top / "two" / "a.wav"),
            "offset": 0,
            "duration": 1.04,
            "text": B,
            "id": "same",
        },
        {"audio_filename": "b.flac", "text_filepath": "said.lst", "id": "own/1"},
        json.dumps({"audio_filepath": "set/c.wav", "text": f"{A}\u2028{B}"}, ensure_ascii=False),
    )
    assert held(manifest) == [
        ("r-00000000", "0", A, 0, 1.5),
        ("r-00002000", "t", B, 2, 3),
        ("r-00003250", "set", A, 3.25, 4),
        ("one-a", "set", A, 0, 1),
        ("two-a", "set", B, 0, 1),
        ("own-1", "set", B, 0, 1),
        ("c", "set", f"{A} {B}", 0, 1),
    ]
    write(top / "config.json", {"rate": RATE})
    assert read_corpus(top) == read_corpus(top.parent) == read_corpus(manifest)


def test_a_manifest_from_another_machine_finds_its_audio(top):
    write(top / "m.jsonl.gz", {"audio_filepath": "D:\\data\\wav\\r.wav", "text": A})
    assert held(top) == [("r", "set", A, 0, 4)]


def test_a_folder_s_manifests_are_read_together_with_a_warning(top):
    first, second = ({"audio_filepath": "wav/r.wav", "offset": n, "duration": 1, "text": A} for n in (1, 2))
    write(top / "all.json", first, second)
    assert len(read_corpus(write(top / "test.json", second))) == 1
    with pytest.warns(HandaWarning, match="read all its manifests as one corpus: all.json, test.json"):
        assert len(read_corpus(top)) == 2


def test_a_manifest_does_not_displace_an_older_layout(top):
    write(top / "m.json", {"audio_filepath": "wav/r.wav", "text": A})
    (top / "wav" / "r.txt").write_text(B, "utf-8")
    assert [one.text for one in read_corpus(top)] == [B]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ('{"audio_filepath": "wav/r.wav", "te', "expected one valid JSON object"),
        ("[" * 9999, "expected one valid JSON object"),
        ({"audio_filepath": None}, "expected an audio_filepath"),
        ({"audio_filepath": "gone.wav"}, "no audio file for gone.wav"),
        ({"audio_filepath": "s3://bucket/r.wav"}, "nothing is downloaded"),
        ({"text": ""}, "has no text"),
        ({"text": ["a"]}, 'text must be text, not ["a"]'),
        ({"text": "\ud800"}, "surrogate"),
        ({"offset": -1}, "offset must be a number of seconds, not -1"),
        ({"duration": float("nan")}, "duration must be a number of seconds, not NaN"),
        ({"duration": "1,5"}, 'not "1,5"'),
        ({"duration": 4000}, "lasts 4000 s, but"),
    ],
)
def test_a_bad_nemo_row_is_placed_and_the_rest_are_read(top, row, words):
    good = {"audio_filepath": "wav/r.wav", "text": A}
    manifest = write(top / "m.json", good | {"offset": 1}, row if isinstance(row, str) else good | row)
    utterances, [problem] = check_corpus(manifest)
    assert len(utterances) == 1
    assert problem.startswith(f"{manifest}:2: ")
    assert words in problem


@pytest.mark.parametrize("ending", [".jsonl", ".jsonl.gz", ".json"])
def test_lhotse_recordings_and_supervisions(top, ending):
    """As a recipe leaves them: in a folder of their own, with paths from the recipe's."""
    made = {
        "recordings": [recording(transforms=[{"name": "Resample"}])],
        "supervisions": [supervision("u/1", 0, 4), supervision("u2", 1.5, 2, B, speaker=None)],
    }
    folder = top / "data" / "manifests"
    names = [
        write(
            folder / f"si_{kind}_dev{ending}", *([json.dumps(rows, indent=2)] if ending == ".json" else rows)
        )
        for kind, rows in made.items()
    ]
    write(folder / "feats.jsonl", {"recording_id": "r", "num_features": 80})
    for corpus in (folder, *names):
        assert held(corpus) == [("u-1", "s", A, 0, 4), ("u2", "manifests", B, 1.5, 3.5)]
    names[0].unlink()
    with pytest.raises(HandaError, match="no manifest of recordings is beside it"):
        read_corpus(folder)


def test_lhotse_cuts(top):
    padded = [{"cut": cut(3, supervision("d", 0.25, 0.5))}, {"cut": {"id": "pad", "duration": 1}}]
    write(
        top / "cuts.jsonl.gz",
        cut(1, supervision("a", 0, 0.25), supervision("b", 0.5, 1, B)),
        cut(2, supervision("b", -0.5, 1, B)),
        {"id": "m", "tracks": padded, "type": "MixedCut"},
        cut(0, id="quiet"),
    )
    with pytest.warns(HandaWarning, match="left out cuts that have no supervision: quiet"):
        assert held(top) == [("a", "s", A, 1, 1.25), ("b", "s", B, 1.5, 2.5), ("d", "s", A, 3.25, 3.75)]


def test_lhotse_channels(top):
    sound(top / "both.wav", channels=2)
    sound(top / "right.wav", 2)
    apart = {
        "id": "r",
        "sources": recording()["sources"] + recording("", "right.wav", channels=[1])["sources"],
    }
    left, right = supervision("a", 0, 1), supervision("b", 0, 2, channel=1.0)
    write(top / "supervisions.jsonl", left, right)
    write(top / "recordings.jsonl", apart)
    assert read_corpus(top)[1].audio == top / "right.wav"
    write(top / "recordings.jsonl", recording(source="both.wav", channels=[0, 1]))
    with pytest.raises(HandaError, match="b is in one channel of several"):
        read_corpus(top)
    write(top / "supervisions.jsonl", left)
    with pytest.warns(HandaWarning, match="used all the channels"):
        assert len(read_corpus(top)) == 1


@pytest.mark.parametrize(
    ("recordings", "said", "words"),
    [
        ([recording(kind="command", source="touch ran")], {}, "commands are not run"),
        ([recording(kind="url", source="s3://bucket/r.wav")], {}, "nothing is downloaded"),
        ([recording(kind="shar", source="")], {}, "of the type shar"),
        ([recording(transforms=[{"name": "Speed"}])], {}, "augmented copy (Speed)"),
        ([recording("q")], {}, "the recording r is not in recordings.jsonl"),
        ([recording(), recording(source="b.wav")], {}, "the recording r is listed twice"),
        ([recording()], {"channel": 1}, "no one file of r has the channels [1]"),
        ([recording()], {"start": -1}, "a start within its recording"),
        ([recording()], {"start": 3, "duration": 2}, "the recording ends at 4.00 s"),
    ],
)
def test_a_bad_supervision_gets_a_reason(top, monkeypatch, recordings, said, words):
    monkeypatch.chdir(top)
    write(top / "recordings.jsonl", *recordings)
    write(top / "supervisions.jsonl", supervision("a", 0, 1) | said)
    utterances, [problem] = check_corpus(top)
    assert not utterances
    assert words in problem
    assert not (top / "ran").exists()


def test_other_json_is_no_corpus(top):
    with pytest.raises(HandaError, match="not a corpus: expected a JSON object on each line"):
        read_corpus(write(top / "config.json", {"rate": RATE}))
    with pytest.raises(HandaError, match="NeMo or Lhotse"):
        read_corpus(top)


def spoilt(value, way, junk):
    """The value with junk at the place that `way` leads to."""
    if not way or not value or not isinstance(value, dict | list):
        return junk
    key = [*value][way[0] % len(value)] if isinstance(value, dict) else way[0] % len(value)
    (changed := value.copy())[key] = spoilt(value[key], way[1:], junk)
    return changed


def test_any_spoilt_field_is_read_or_a_problem(top):
    nemo = {"audio_filepath": "wav/r.wav", "offset": 1, "duration": 1, "text_filepath": "t", "id": "a"}
    rows = json.loads(json.dumps([nemo, cut(1, supervision("a", 0, 1)), {"tracks": [{"cut": cut(0)}]}]))
    junk = [None, True, -1, 0, 1e300, 1e-9, "", ".", "/", "~", "\0", "\ud800", "x" * 999, [], [[]], {}, [{}]]

    @settings(max_examples=150)
    @given(st.sampled_from(rows), st.lists(st.integers(0, 6), min_size=1, max_size=4), st.sampled_from(junk))
    def check(row, way, junk):
        utterances, problems = check_corpus(write(top / "m.jsonl", row, spoilt(row, way, junk)))
        assert utterances or problems

    with warnings.catch_warnings(action="ignore", category=HandaWarning):
        check()


@pytest.fixture
def mixed(top):
    """A whole clip, segments, two channels, and files of one name."""
    sound(top / "other" / "r.wav", 2, channels=2)
    sound(top / "other" / "r.flac", 1)
    return write(
        top / "source.json",
        {"audio_filepath": "wav/r.wav", "duration": 1.5, "text": A, "speaker": "නිමල්", "id": "a"},
        {"audio_filepath": "wav/r.wav", "offset": 2.125, "text": B, "id": "b"},
        {"audio_filepath": "other/r.wav", "text": B},
        {"audio_filepath": "other/r.flac", "text": A},
    )


@pytest.mark.parametrize(
    ("form", "name", "inside"),
    [
        ("nemo", "m.jsonl", ""),
        ("lhotse", "c.jsonl.gz", ""),
        ("lhotse", "l", ""),
        ("lhotse", "l", "cuts.jsonl.gz"),
    ],
)
def test_an_export_reads_back_the_same(mixed, tmp_path, form, name, inside):
    for _ in range(2):  # the second replaces the first
        assert export_manifest(mixed, tmp_path / "out" / name, form) == 4
    assert held(tmp_path / "out" / name / inside) == held(mixed)


def test_lhotse_s_manifests_have_the_fields_that_it_requires(mixed, tmp_path):
    export_manifest(mixed, tmp_path / "out", "lhotse")
    recordings, supervisions, cuts = (
        list(
            map(
                json.loads, gzip.decompress((tmp_path / "out" / f"{kind}.jsonl.gz").read_bytes()).splitlines()
            )
        )
        for kind in ("recordings", "supervisions", "cuts")
    )
    assert len({one["id"] for one in recordings}) == 3
    assert recordings[0] == recording(
        "wav-r",
        str(mixed.parent / "wav/r.wav"),
        sampling_rate=RATE,
        num_samples=32000,
        duration=4,
        channel_ids=[0],
    )
    assert supervisions[1] == supervision("b", 2.125, 1.875, B, recording_id="wav-r", speaker="set")
    assert [(one["type"], one["channel"]) for one in cuts[1:3]] == [("MonoCut", 0), ("MultiCut", [0, 1])]
    assert (cuts[1]["start"], cuts[1]["supervisions"][0]["start"]) == (2.125, 0)


def test_an_export_loses_nothing(mixed, tmp_path):
    with pytest.raises(HandaError, match="is also an input"):
        export_manifest(mixed, mixed, "nemo")
    export_manifest(mixed, out := tmp_path / "out", "lhotse")
    with pytest.raises(HandaError, match="is also an input"):
        export_manifest(out, out, "lhotse")
    for form, name in (("nemo", "a.wav"), ("lhotse", "cuts.json")):
        with pytest.raises(HandaError, match=r"\.jsonl"):
            export_manifest(mixed, tmp_path / name, form)
    shutil.rmtree(mixed.parent / "wav")
    (mixed.parent / "other" / "r.flac").write_text("not sound")
    with pytest.raises(HandaError, match="r.flac"):
        export_manifest(mixed, tmp_path / "m.json", "nemo")
    assert not (tmp_path / "m.json").exists()


def test_the_command(top, handa):
    (top / "transcripts.tsv").write_text(f"r\ts\t{B}\ngone\ts\t{B}\n", "utf-8")
    done = handa(
        "corpus", "export", top.name, "--format", "nemo", "--skip-bad", "-o", "m.json", cwd=top.parent
    )
    assert "there is no audio file for gone" in done.stderr
    path = str((top / "wav" / "r.wav").resolve())
    assert json.loads((top.parent / "m.json").read_bytes()) == {
        "audio_filepath": path,
        "duration": 4,
        "text": B,
        "speaker": "s",
        "id": "r",
    }
