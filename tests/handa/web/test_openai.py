"""OpenAI's own client, against the local server alone. Its strict mode checks each answer's shape."""

import io
import json
import shutil

import numpy as np
import openai
import pytest
import soundfile

from handa.common.errors import HandaError
from handa.corpus.audio.encoding import encoded
from handa.corpus.audio.files import from_pcm, read_audio
from handa.web import limits

WORD = "අම්මා"
SILENCE = ("quiet.wav", encoded(np.zeros(4000), 16000, "wav"))


@pytest.fixture(scope="module")
def client(server):
    with openai.OpenAI(
        base_url=f"http://127.0.0.1:{server.port}/v1",
        api_key="unused",
        max_retries=0,
        http_client=openai.DefaultHttpxClient(trust_env=False),
        _strict_response_validation=True,
    ) as made:
        yield made


@pytest.fixture(scope="module")
def transcribe(client, speech):
    def ask(file=speech.path, **options):
        return client.audio.transcriptions.create(file=file, model="whisper-1", **options)

    return ask


@pytest.fixture(scope="module")
def speak(client):
    def ask(**options):
        return client.audio.speech.create(**{"model": "tts-1", "voice": "alloy", "input": WORD} | options)

    return ask


@pytest.fixture(scope="module")
def twice(speech):
    """Two utterances, in a file whose name says nothing."""
    return "blob", encoded(np.tile(speech.samples(16000), 2), 16000, "flac")


def test_any_model_is_there(client):
    assert {"whisper-1", "tts-1"} <= {model.id for model in client.models.list()}
    assert client.models.retrieve("someone/large-v3").id == "someone/large-v3"


def test_a_recording_is_transcribed(transcribe, speech):
    heard = transcribe(language="si", prompt="පාසල", temperature=0.2)
    assert heard.text == speech.text
    assert heard.usage.seconds == pytest.approx(soundfile.info(speech.path).duration)


@pytest.mark.parametrize(("form", "start"), [("text", "මම"), ("srt", "1\n00:00:0"), ("vtt", "WEBVTT\n")])
def test_text_and_subtitles(transcribe, speech, form, start):
    document = transcribe(response_format=form)
    assert document.startswith(start)
    assert speech.text in document.splitlines()


def test_segments_and_words_have_times(transcribe, speech, twice):
    heard = transcribe(twice, response_format="verbose_json", timestamp_granularities=["word", "segment"])
    assert (heard.language, heard.text) == ("sinhala", f"{speech.text} {speech.text}")
    assert "".join(segment.text for segment in heard.segments).strip() == heard.text
    assert [word.word for word in heard.words] == heard.text.split()
    times = [time for word in heard.words for time in (word.start, word.end)]
    assert times == sorted(times)
    first, second = heard.segments
    assert 0.8 < first.start == times[0] < first.end < heard.duration / 2 < second.start
    assert second.end == times[-1] < heard.duration
    # Whisper's own tests of a failed segment.
    assert -1 < first.avg_logprob < 0 < first.compression_ratio < 2.4
    assert not first.model_extra


def test_utterances_are_streamed(transcribe, speech, twice):
    *deltas, done = transcribe(twice, stream=True)
    assert [event.delta for event in deltas] == [speech.text, f" {speech.text}"]
    assert (done.type, done.text) == ("transcript.text.done", f"{speech.text} {speech.text}")


@pytest.mark.parametrize(("language", "warned"), [("si-LK", 0), ("Sinhala", 0), ("", 0), ("en", 1)])
def test_silence_is_no_text_and_another_language_a_warning(client, language, warned):
    answer = client.audio.transcriptions.with_raw_response.create(
        file=SILENCE, model="any", language=language, response_format="verbose_json"
    )
    heard = answer.parse()
    assert (heard.text, heard.segments, heard.words) == ("", [], None)
    assert len(json.loads(answer.headers["handa-warnings"])) == warned


def test_a_segment_has_its_grammar_s_rule_and_tags(server, transcribe):
    (folder := server.home / "grammars").mkdir(exist_ok=True)
    (folder / "trips.gram").write_text(
        "public <trip> = මම (අද උදේ | හෙට) {when} (පාසල් {school} | ගෙදර {home}) ගියා;", "utf-8"
    )
    (segment,) = transcribe(response_format="verbose_json", extra_body={"grammar": "trips"}).segments
    assert segment.model_extra == {
        "rule": "trip",
        "grammar_tags": ["when", "school"],
        "tagged_words": ["අද උදේ", "පාසල්"],
    }


@pytest.mark.parametrize(
    ("options", "param", "words"),
    [
        ({"file": ("a.wav", b"not sound" * 9)}, None, "the recording: "),
        ({"file": ("a.wav", b""), "stream": True}, None, "the recording: "),
        ({"response_format": "diarized_json"}, "response_format", "'verbose_json'"),
        ({"timestamp_granularities": ["letter"]}, "timestamp_granularities", "'word'"),
        ({"extra_body": {"grammar": "../grammars/trips"}}, None, "no grammar is called"),
        ({"extra_body": {"reject": True}}, None, "needs a grammar"),
    ],
)
def test_a_bad_transcription_request_gets_a_reason(transcribe, options, param, words):
    with pytest.raises(openai.BadRequestError) as caught:
        transcribe(**{"file": SILENCE} | options)
    assert (caught.value.type, caught.value.param) == ("invalid_request_error", param)
    assert words in caught.value.body["message"]


@pytest.mark.parametrize(
    ("kind", "body", "words"),
    [
        ("application/json", b"{}", "must be multipart"),
        ("multipart/form-data", b"", "boundary"),
        ("multipart/form-data; boundary=b", b"--b\r\n\0\r\n", "multipart"),
        (
            "multipart/form-data; boundary=b",
            b'--b\r\nContent-Disposition: form-data; name="file"\r\n\r\na.wav\r\n--b--\r\n',
            "file: a recording is required",
        ),
    ],
)
def test_a_bad_form_gets_a_reason(server, kind, body, words):
    answer = server.ask("POST", "/v1/audio/transcriptions", body, {"Content-Type": kind})
    assert answer.status == 400
    assert words in answer.json["error"]["message"]


@pytest.fixture(scope="module")
def spoken(speak):
    return from_pcm(speak(response_format="pcm").content)


def test_speech_is_mp3_by_default_and_says_the_text(speak, transcribe, speech):
    answer = speak(input=speech.text, voice={"id": "voice_1"}, instructions="cheerfully")
    assert answer.response.headers["content-type"] == "audio/mpeg"
    assert soundfile.info(io.BytesIO(answer.content)).format == "MP3"
    assert transcribe(("speech.mp3", answer.content)).text == speech.text


@pytest.mark.parametrize(
    ("form", "start"), [("wav", b"RIFF"), ("flac", b"fLaC"), ("opus", b"OggS"), ("aac", b"\xff\xf1")]
)
def test_each_format_holds_the_same_speech(speak, spoken, tmp_path, form, start):
    if form == "aac" and not shutil.which("ffmpeg"):
        pytest.skip("ffmpeg is not installed")
    speak(response_format=form).write_to_file(path := tmp_path / "speech")
    assert path.read_bytes().startswith(start)
    samples = read_audio(path, 24000)  # so `pcm`, which cannot say its rate, has this one
    assert len(samples) == pytest.approx(len(spoken), abs=2048 if form == "aac" else 24)
    assert np.linalg.norm(samples) == pytest.approx(np.linalg.norm(spoken), rel=0.15)


def test_aac_without_ffmpeg_is_refused(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(HandaError, match="aac needs ffmpeg"):
        encoded(np.zeros(100), 24000, "aac")


def test_speed(speak, spoken):
    assert len(from_pcm(speak(response_format="pcm", speed=4).content)) < 0.7 * len(spoken)


@pytest.mark.parametrize(
    ("options", "status", "param", "words"),
    [
        ({"input": "අ" * (limits.SPOKEN_CHARACTERS + 1)}, 413, "input", "4,096 characters"),
        ({"input": ""}, 400, "input", "at least 1"),
        ({"input": "…"}, 400, None, "nothing that can be said"),
        ({"speed": 5}, 400, "speed", "4"),
        ({"response_format": "midi"}, 400, "response_format", "'mp3'"),
        ({"stream_format": "sse"}, 400, None, "only as audio"),
        ({"voice": "9999"}, 404, None, "no voice number 9999"),
        ({"extra_headers": {"Origin": "http://site.example"}}, 403, None, "only its own page"),
        ({"extra_headers": {"Host": "site.example"}}, 403, None, "only to the host names"),
    ],
)
def test_a_bad_speech_request_gets_a_reason(speak, options, status, param, words):
    with pytest.raises(openai.APIStatusError) as caught:
        speak(**options)
    assert (caught.value.status_code, caught.value.param) == (status, param)
    assert words in caught.value.body["message"]


def test_the_rest_of_the_api_is_not_found(client):
    with pytest.raises(openai.NotFoundError, match="handa answers only POST /v1/audio/transcriptions"):
        client.embeddings.create(input=WORD, model="any")


@pytest.mark.parametrize(
    ("path", "most"), [("transcriptions", limits.RECORDING_BYTES), ("speech", limits.JSON_BYTES)]
)
def test_uploads_have_the_same_limits(server, path, most):
    answer = server.ask("POST", f"/v1/audio/{path}", headers={"Content-Length": str(most + 1)})
    assert answer.status == 413
    assert answer.json["error"]["message"] == f"the upload is over the limit of {most // 10**6} MB"
