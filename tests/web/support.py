"""A small authority file with the hard cases, and real servers to put it on."""

import csv
import json
import re
import socket
import subprocess
import threading
from contextlib import contextmanager
from functools import partial
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import quote

import requests

from tests.support import command, run

MARKUP = "</script><script>alert(1)</script><img src=x onerror=alert(2)>"
WIKIDATA = "http://www.wikidata.org/entity/Q219124"
LICENCE = "https://creativecommons.org/publicdomain/zero/1.0/"

PEOPLE = [
    {
        "id": "p1",
        "name": "Guillermo del Toro",
        "convention": "es-MX",
        "dates": "1964-",
        "same_as": WIKIDATA,
    },
    {"id": "p2", "name": "Gabriela Mistral", "real_name": "Lucila Godoy Alcayaga"},
    {"id": "p3", "name": "Álvarez Ucha, Iria"},
    {"id": "p4", "name": "Argüelles Pardo, Noemí"},
    {"id": "p5", "name": "Pizarro Lagos, Elba", "replaces": "p12"},
    {"id": "p6", "name": "Pere Soler Vidal", "convention": "ca-ES", "dates": "1902-"},
    {"id": "p7", "name": "Pere Soler Vidal", "convention": "ca-ES", "dates": "1961-"},
    {"id": "p8", "name": "Marcel·la d'Oms", "convention": "ca-ES"},
    {"id": "p9", "name": "Alfonso V, Rey de Aragón"},
    {"id": "p10", "name": "Familia Miró Quesada", "convention": "es-PE"},
    {"id": "p11", "name": "Søgaard Ruiz, Łucja"},
    {"id": "x", "heading": f"Ruiz, {MARKUP}", "same_as": "javascript:alert(3)"},
    *(
        {"id": f"f{number}", "name": name}
        for number, name in enumerate(
            ["Zubiri, Ane", "Ñahui, Rita", "Ávalos, Ciro", "Nuño, Eloy", "Azcona, Luz"]
        )
    ),
]
RETIRED = [{"id": "p12", "name": "Elba Quiroz Lagos"}, {"id": "p13", "name": "Celia Montoro Gil"}]
ODD_IDS = [
    "a/b",
    "a",
    "10.1234/x.y",
    "50%",
    "a%2Fb",
    "index",
    "p1.ttl",
    "ñ y ?#",
    "P1",
    "p1",
    "api/heading",
    "viaf:1",
    "search",
]


def write_list(path, people):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in people for key in row)))
        writer.writeheader()
        writer.writerows(people)
    return path


def with_ids(path, ids):
    people = [
        {"id": id, "name": "Ana Ruiz Gil", "dates": f"{1900 + n}-"} for n, id in enumerate(ids)
    ]
    return write_list(path, people)


def authority_file(folder, base):
    """In our own Turtle. p12 is merged into p5, and p13 is withdrawn."""
    old, new = folder / "old.ttl", folder / "authorities.ttl"
    flags = ("--no-validate", "--base", base, "--title", "Autores <i>&", "--licence", LICENCE)
    run("convert", write_list(folder / "old.csv", RETIRED), "-o", old, *flags, check=True)
    people = write_list(folder / "people.csv", PEOPLE)
    run("convert", people, "--previous", old, "-o", new, *flags, check=True)
    return new


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    def __init__(self, *arguments, **options):
        self.process = subprocess.Popen(
            command("serve", "--port", 0, *arguments),
            stderr=subprocess.PIPE,
            encoding="utf-8",
            **options,
        )
        self.said = ""
        while not (found := re.search(r"at (http\S+) until", self.said)):
            line = self.process.stderr.readline()
            assert line, self.said
            self.said += line
        self.root = found[1]

    def get(self, path="", accept="*/*", headers=None, **params):
        headers = {"Accept": accept, **(headers or {})}
        return requests.get(self.root + path, params, headers=headers, timeout=60)

    def post(self, path, data, **options):
        return requests.post(self.root + path, data, timeout=60, **options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        said = self.process.communicate(timeout=30)[1]
        assert "Traceback" not in said and "a fault in lodnames" not in said, said


def candidates(server, text, type=None, **properties):
    query = {"query": text, "properties": [{"pid": p, "v": v} for p, v in properties.items()]}
    query |= {"type": type, "type_strict": "should"} if type else {}
    return server.post("reconcile", {"queries": json.dumps({"q0": query})}).json()["q0"]["result"]


def matched(found):
    return [candidate["id"] for candidate in found if candidate["match"]]


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def file_host(folder):
    """What `python -m http.server` is."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as host:
        threading.Thread(target=host.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{host.server_port}/"
        host.shutdown()


def iri(base, id):
    return base + quote(id, safe="")


class Html(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(source.decode() if isinstance(source, bytes) else source)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, *names):
        return [found[name] for _, found in self.elements for name in names if name in found]
