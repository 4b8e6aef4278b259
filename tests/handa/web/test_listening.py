import http.client
import json
from contextlib import ExitStack
from urllib.parse import quote

import numpy as np
import pytest

from handa.corpus.audio.files import to_pcm, write_wav
from handa.web import limits

pytestmark = pytest.mark.slow


def dictate(socket, samples, block):
    pcm = to_pcm(samples)
    for start in range(0, len(pcm), 2 * block):
        socket.send(pcm[start : start + 2 * block])
    socket.send("end")
    return [json.loads(message) for message in socket]


def test_speech_gives_partial_and_then_final_words(server, speech):
    with server.dictation("rate=44100") as socket:
        ready, *phrases, final, done = dictate(socket, speech.samples(44100)[:-55000], 4410)
    assert (ready, done) == ({"type": "ready"}, {"type": "done"})
    assert {phrase["type"] for phrase in phrases} == {"partial"}
    assert (final["type"], final["text"]) == ("final", speech.text)
    assert final["tags"] == server.post("tags", text=speech.text)["tags"]
    assert all(0 <= word["confidence"] <= 1 for word in final["words"])


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (b"odd", "whole 16-bit"),
        ("hello", "whole 16-bit"),
        (bytes(limits.MESSAGE_BYTES + 2), "over the limit"),
    ],
    ids=["odd", "text", "long"],
)
def test_a_bad_message_ends_the_dictation_with_a_reason(server, message, words):
    with server.dictation() as socket:
        assert json.loads(socket.recv())["type"] == "ready"
        socket.send(message)
        assert words in json.loads(socket.recv())["error"]


def test_an_impossible_rate_is_refused(server):
    with server.dictation("rate=1") as socket:
        assert "the rate must be" in json.loads(socket.recv())["error"]


def test_one_dictation_too_many_is_told_so(server, speech):
    with ExitStack() as stack:
        sockets = [stack.enter_context(server.dictation()) for _ in range(limits.LISTENERS)]
        with server.dictation() as extra:
            assert "4 dictations are already running" in json.loads(extra.recv())["error"]
        assert server.ask("POST", "transcribe", b"").status == 503
        assert server.ask("GET", "profile").status == 200
        for socket in sockets:
            socket.send("end")
        assert [json.loads(list(socket)[-1])["type"] for socket in sockets] == ["done"] * limits.LISTENERS


def test_a_dropped_dictation_leaves_no_words_for_the_next(server, speech):
    with server.dictation() as socket:
        socket.send(to_pcm(speech.samples(16000)[:40000]))
        while json.loads(socket.recv(120))["type"] != "partial":
            pass
    with server.dictation() as socket:
        assert [event["type"] for event in dictate(socket, np.zeros(8000), 8000)] == ["ready", "done"]


def test_a_recording_gives_subtitles(server, speech):
    number, times, text = (
        server.ask("POST", "transcribe?format=srt", speech.path.read_bytes()).body.decode().split("\n")[:3]
    )
    assert (number, text) == ("1", speech.text)
    assert float(times[6:12].replace(",", ".")) == pytest.approx(1, abs=0.3)


def test_a_grammar_gives_its_rule_and_tags(server, speech):
    (folder := server.home / "grammars").mkdir(exist_ok=True)
    rule = "public <news> = මම ( අද {today} | ඊයේ {yesterday} ) උදේ පාසල් ගියා;"
    (folder / "news.gram").write_text(f"#JSGF V1.0;\ngrammar news;\n{rule}\n", encoding="utf-8")
    lines = server.ask("POST", "transcribe?grammar=news", speech.path.read_bytes()).body.splitlines()
    with server.dictation("grammar=news") as socket:
        live = dictate(socket, speech.samples(16000), 32000)
    for events in (map(json.loads, lines), live):
        [final] = [event for event in events if event["type"] == "final"]
        assert (final["rule"], final["grammar_tags"]) == ("news", ["today"])


@pytest.mark.parametrize("body", [b"", b"not a recording" * 200])
def test_what_is_not_audio_is_refused_without_naming_a_path(server, body):
    answer = server.ask("POST", "transcribe", body)
    assert answer.status == 400
    assert answer.json["error"].startswith("the recording: ")


def test_enrolment_adapts_the_model_that_dictation_uses(server, say, speech, tmp_path):
    def confidences():
        lines = server.ask("POST", "transcribe", speech.path.read_bytes()).body.splitlines()
        return [word for line in lines for word in json.loads(line).get("words", [])]

    assert "nothing to learn from" in server.ask("POST", "profile/adapt").json["error"]
    before, prompts = confidences(), server.ask("GET", "profile").json["prompts"][:3]
    write_wav(silence := tmp_path / "silence.wav", np.zeros(80000), 16000)
    assert (
        "silent"
        in server.ask("POST", f"profile/takes?text={quote(prompts[0])}", silence.read_bytes()).json["error"]
    )
    for prompt in prompts:
        assert (
            server.ask("POST", f"profile/takes?text={quote(prompt)}", say(prompt).read_bytes()).status == 200
        )
    assert server.post("profile/adapt")["job"]["state"] == "running"
    assert server.ask("DELETE", "profile").status == 409
    server.until(lambda: server.ask("GET", "profile").json["job"]["state"] != "running")
    profile = server.ask("GET", "profile").json
    assert (profile["job"]["state"], profile["takes"], profile["adapted"]) == ("done", 3, True)
    after = confidences()
    assert after != before
    assert {word["text"] for word in after} & set(speech.text.split())
    assert not server.ask("DELETE", "profile").json["adapted"]
    assert confidences() == before


def test_an_abandoned_transcription_leaves_no_words_for_the_next(server, speech, tmp_path):
    write_wav(long := tmp_path / "long.wav", np.tile(speech.samples(8000), 60), 8000)
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    connection.request("POST", "/api/transcribe", long.read_bytes())
    with connection.getresponse() as events:
        assert json.loads(events.readline())["type"] == "ready"
    connection.close()
    assert (
        server.ask("POST", "transcribe?format=text", speech.path.read_bytes()).body.decode()
        == f"{speech.text}\n"
    )
