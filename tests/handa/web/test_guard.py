import http.client
import sys

import pytest
from websockets.exceptions import InvalidStatus

from handa.common.errors import HandaError
from handa.web import limits, serve


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "site.example"},
        {"Host": "localhost.site.example"},
        {"Host": "127.0.0.1@site.example"},
        {"Origin": "http://site.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_refused(server, headers):
    for method in ("GET", "DELETE"):
        answer = server.ask(method, "profile", headers=headers)
        assert answer.status == 403
        assert "handa answers only" in answer.json["error"]


def test_the_page_and_a_link_to_it_are_let_in(server):
    assert (
        server.ask("GET", "status", headers={"Host": "localhost:9", "Origin": "http://localhost:9"}).status
        == 200
    )
    page = server.ask("GET", "/", headers={"Sec-Fetch-Site": "cross-site"})
    assert page.status == 200
    assert "default-src 'self'" in page.headers["content-security-policy"]


def test_another_site_cannot_open_the_websocket(server):
    with pytest.raises(InvalidStatus, match="403"), server.dictation(origin="http://site.example"):
        pass


@pytest.mark.parametrize(
    ("method", "path", "most"),
    [
        ("POST", "transcribe", limits.RECORDING_BYTES),
        ("PUT", "voices/1/takes/1", limits.TAKE_BYTES),
        ("POST", "spelling", limits.JSON_BYTES),
    ],
)
def test_a_large_upload_is_refused_before_it_is_sent(server, method, path, most):
    answer = server.ask(method, path, headers={"Content-Length": str(most + 1)})
    assert (answer.status, answer.json["error"]) == (
        413,
        f"the upload is over the limit of {most // 10**6} MB",
    )


def test_an_upload_of_unstated_length_is_bounded_too(server):
    answer = server.ask("POST", "spelling", iter([b" " * limits.JSON_BYTES, b" "]))
    assert answer.status == 413


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ({"text": "අ" * (limits.TEXT_CHARACTERS + 1)}, 413, "over the limit of 50,000 characters"),
        ({}, 422, "text: Field required"),
        ({"text": 5}, 422, "text:"),
        ({"text": "\ud800"}, 422, "text:"),
        (b"{", 422, "not valid JSON"),
    ],
)
def test_a_bad_body_gets_a_reason(server, body, status, words):
    answer = server.ask("POST", "spelling", body, {"Content-Type": "application/json"})
    assert answer.status == status
    assert words in answer.json["error"]


@pytest.mark.parametrize(
    "path", ["/../app.py", "/%2e%2e/app.py", "voices/..%2f..%2fapp.py", "voices/-1", "voices/9999"]
)
def test_a_name_is_not_a_path(server, path):
    assert server.ask("GET", path).status == 404


def test_a_taken_port_is_named(server, handa):
    assert f"port {server.port} cannot be used" in handa("serve", "--port", server.port, status=1).stderr


def test_ctrl_c_during_a_request_refuses_it_without_a_traceback(own_server):
    connection = http.client.HTTPConnection("127.0.0.1", own_server.port)
    connection.request(
        "POST", "/api/tags", b"{", {"Content-Length": "99", "Content-Type": "application/json"}
    )
    own_server.ask("GET", "status")  # by now the first request is under way
    own_server.stop()
    assert connection.getresponse().status == 503
    connection.close()


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    with pytest.raises(HandaError, match=r"the web page needs .* pip install '\.\[web\]'"):
        serve()


def test_every_route_is_documented(server, pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "web.md").read_text(encoding="utf-8")
    paths = server.ask("GET", "openapi.json").json["paths"]
    routes = [f"`{method.upper()} {path}" for path, methods in paths.items() for method in methods]
    assert len(routes) > 15
    assert [route for route in routes if route not in manual] == []
