import time
from email.utils import formatdate
from itertools import pairwise
from operator import itemgetter

import pytest

from lodnames.errors import InputError, RemoteError
from lodnames.remote import http
from lodnames.remote.http import ATTEMPTS, FAILURES, Cache, Client, RequestPolicy
from tests.remote.loopback import WEB_PAGE, Reply

GOOD = Reply({"answer": 42})


@pytest.fixture
def talk(serve, tmp_path):
    """A client, and the requests that a server has had which gives these replies and then GOOD."""

    def talk(*replies, rate=1e4, timeout=5):
        script = iter(replies)
        server = serve(lambda request: next(script, GOOD))
        policy = RequestPolicy("catalogue@example.org", rate, timeout)
        return Client(server.url, policy, Cache(tmp_path / "replies")), server.requests

    return talk


def ask(client, question="a"):
    return client.get({"q": question}, itemgetter("answer"))


def gaps(requests):
    return [later.time - earlier.time for earlier, later in pairwise(requests)]


def test_it_names_itself_and_its_operator(talk):
    client, requests = talk()
    assert ask(client, "Peña & hijo") == 42
    assert requests[0].query == {"q": "Peña & hijo"}
    assert requests[0].headers["User-Agent"].startswith("lodnames/")
    assert "(catalogue@example.org)" in requests[0].headers["User-Agent"]


@pytest.mark.parametrize("contact", ["", "me", "a@b.org\r\nX-Other: 1", "josé@example.org"])
def test_a_contact_must_be_an_address_fit_for_a_header(contact):
    with pytest.raises(InputError, match="--contact"):
        RequestPolicy(contact).checked()


@pytest.mark.parametrize("pace", [(0, 30), (float("nan"), 30), (1, 0), (1, float("inf"))])
def test_the_pace_must_be_possible(pace):
    with pytest.raises(InputError, match="--rate"):
        RequestPolicy("https://example.org/contact", *pace).checked()


def test_it_keeps_to_the_rate(talk):
    client, _ = talk(rate=20)
    start = time.monotonic()
    assert [ask(client, question) for question in "abcde"] == [42] * 5
    assert time.monotonic() - start >= 4 / 20


def test_each_pause_after_a_failure_is_twice_as_long(talk):
    client, requests = talk(*[Reply(status=503)] * 3, rate=20)
    assert ask(client) == 42
    assert all(gap >= least for gap, least in zip(gaps(requests), (0.05, 0.1, 0.2), strict=True))


@pytest.mark.parametrize("header", ["Retry-After", "Ratelimit-Reset"])
def test_it_waits_as_long_as_it_is_told(talk, header):
    client, requests = talk(WEB_PAGE._replace(status=429, headers=[(header, "0.3")]))
    assert ask(client) == 42
    assert gaps(requests)[0] >= 0.3


def test_retry_after_may_be_a_date(talk):
    later = int(time.time()) + 2
    client, _ = talk(Reply(status=503, headers=[("Retry-After", formatdate(later, usegmt=True))]))
    assert ask(client) == 42
    assert time.time() >= later - 0.01


def test_a_pause_of_a_day_ends_the_asking(talk):
    client, requests = talk(Reply(status=429, headers=[("Retry-After", "86400")]))
    for question in "ab":
        with pytest.raises(RemoteError, match="pause of 86,400 seconds"):
            ask(client, question)
    assert len(requests) == 1


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply(status=500, headers=[("Retry-After", "soon")]), "status 500"),
        (WEB_PAGE, "a web page where JSON was due"),
        (Reply(b""), "something else where JSON was due"),
        (Reply(b'{"answer": "\xff"}'), "something else where JSON was due"),
        (Reply(b"[" * 100_000), "something else where JSON was due"),
        (Reply(None), "not in the form"),
        (Reply({"message": "quota"}), "not in the form"),
        (Reply(b'{"answer":', headers=[("Content-Length", 99)]), "cut short"),
        (GOOD._replace(delay=1), "in time"),
    ],
)
def test_a_bad_reply_is_tried_again_then_reported_and_never_cached(talk, reply, cause):
    client, requests = talk(*[reply] * ATTEMPTS, timeout=0.25 if reply.delay else 5)
    with pytest.raises(RemoteError, match=cause):
        ask(client)
    assert len(requests) == ATTEMPTS
    assert ask(client) == 42


def test_a_refusal_is_not_tried_again(talk):
    client, requests = talk(WEB_PAGE._replace(status=403))
    with pytest.raises(RemoteError, match="status 403 and a web page"):
        ask(client)
    assert len(requests) == 1


def test_an_endless_reply_is_cut_off(talk, monkeypatch):
    monkeypatch.setattr(http, "LARGEST_REPLY", 5)
    with pytest.raises(RemoteError, match="its reply is over"):
        ask(talk()[0])


def test_a_service_that_keeps_failing_is_left_alone_but_its_cache_still_answers(talk):
    client, requests = talk(GOOD, *[Reply(status=502)] * 99)
    assert ask(client) == 42
    for number in range(10):
        with pytest.raises(RemoteError, match="status 502"):
            ask(client, number)
    assert ask(client) == 42
    assert len(requests) == 1 + FAILURES * ATTEMPTS


def test_a_damaged_cache_file_is_fetched_again(talk, tmp_path):
    client, requests = talk()
    assert (ask(client), ask(client), len(requests)) == (42, 42, 1)
    (file,) = (tmp_path / "replies").iterdir()
    file.write_bytes(file.read_bytes()[:12])
    assert (ask(client), ask(client), len(requests)) == (42, 42, 2)
