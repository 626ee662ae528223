"""A real HTTP server on loopback, which answers as a test tells it to."""

import json
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit


class Request(NamedTuple):
    method: str
    path: str
    query: dict
    headers: object
    body: bytes
    time: float


class Reply(NamedTuple):
    body: object = b""  # bytes, or anything to send as JSON
    status: int = 200
    headers: tuple = ()
    type: str = "application/json"
    delay: float = 0


WEB_PAGE = Reply(b"<!DOCTYPE html><title>Just a moment</title>", type="text/html")


class _Handler(BaseHTTPRequestHandler):
    def answer(self):
        url, length = urlsplit(self.path), int(self.headers.get("Content-Length", 0))
        query, body = dict(parse_qsl(url.query)), self.rfile.read(length)
        request = Request(self.command, url.path, query, self.headers, body, time.monotonic())
        self.server.requests.append(request)
        reply = self.server.answer(request)
        content = reply.body if isinstance(reply.body, bytes) else json.dumps(reply.body).encode()
        time.sleep(reply.delay)
        with suppress(ConnectionError):
            self.send_response(reply.status)
            headers = {"Content-Type": reply.type, "Content-Length": len(content)}
            for name, value in (headers | dict(reply.headers)).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content if self.command != "HEAD" else b"")

    do_GET = do_HEAD = do_POST = do_PUT = do_CONNECT = answer  # noqa: N815

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(answer):
    """The server has a `url`, and the `requests` that it has had."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.answer, server.requests = answer, []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
