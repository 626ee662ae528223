"""A small authority file with the hard cases, and real servers to put it on."""

import csv
import gzip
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
BASE = "https://library.example/names/"
HOSTILE = MARKUP + "]]>&amp;\"'{0}"
# Made-up records: a described person, her pseudonym, a body, and one with markup in every field.
DESCRIBED = f"""
001 a1
005 20200102030405.0
008 850102n| azannaabn          |a aaa      d
010 __$an  79000123
024 7_$ahttps://orcid.org/0000-0002-1825-0097$2uri
024 7_$aQ424242$2wikidata
024 7_$a75121530$2viaf
024 7_$a0000 0001 2146 438X$2isni
035 __$a(OCoLC)oca00519701
040 __$aXxBib$bspa$erda$cXxBib$dXxOtra
046 __$f1901-02-03$g1980~$2edtf
100 1_$aQuiroga Lema, Inés,$d1901-1980?
368 __$dDoctora honoris causa
370 __$aMonforte (España)$bLima (Perú)$cEspaña$eCusco (Perú)
372 __$aLírica
373 __$aUniversidad de Lemos
374 __$aPoetas$aEditoras
377 __$aglg
378 __$qInés María
400 1_$wnnaa$aLema, Inés Quiroga,$d1901-1980?
400 1_$aКирога, Инес$7(bcp47)ru
500 1_$wr$iAlternate identity:$aSolano, Inés
500 1_$aAusente, Rosa
670 __$aSus Cantos, 1930:$bportada (Inés Quiroga)$uhttps://source.example/cantos
675 __$aDiccionario de Lemos$aCatálogo del Cusco
678 0_$aPoeta y editora gallega.
680 __$iFirmó también como$aI. Q.

001 a2
005 20210506070809.0
008 210506n| azannaabn          |a aaa      d
100 1_$aSolano, Inés
500 1_$wr$iReal identity:$aQuiroga Lema, Inés,$d1901-1980?

001 75121530
046 __$q1887$2edtf
110 2_$aUniversidad de Lemos
370 __$eMonforte (España)

001 x<&>
005 20190101000000.0
035 __$a{HOSTILE}
040 __$a{HOSTILE}$b{HOSTILE}$e{HOSTILE}
046 __$f{HOSTILE}
100 1_$aRuiz, {HOSTILE}
370 __$a{HOSTILE}
374 __$ajavascript:alert(4)
377 __$a{HOSTILE}
400 1_$i{HOSTILE}$aGil, {HOSTILE}$7(bcp47){HOSTILE}
500 1_$i{HOSTILE}$aPaz, {HOSTILE}$0javascript:alert(5)
670 __$a{HOSTILE}$b{HOSTILE}$ujavascript:alert(6)$uhttps://source.example/"onclick="alert(7)
678 __$a{HOSTILE}$udata:text/html,x
680 __$i{HOSTILE}
700 14$a{HOSTILE}
"""
# What a user may type into the search, and the ids of the records that it finds.
IDENTIFIERS = {
    **dict.fromkeys(
        [
            *("a1", "A1", BASE + "a1", "http://library.example/names/a1/index.en.html#marc"),
            *("n79000123", "n  79000123", "n79-123", "(DLC)n 79000123", "LCCN: n79000123"),
            *("https://lccn.loc.gov/n79000123", "http://id.loc.gov/rwo/agents/n79000123"),
            "https://id.loc.gov/authorities/names/n79000123.html",
            *("(OCoLC)oca00519701", "oca00519701"),
            *("0000-0002-1825-0097", "0000000218250097", "orcid.org/0000-0002-1825-0097"),
            *("q424242", "https://www.wikidata.org/wiki/Q424242"),
            *("VIAF:75121530", "https://viaf.org/en/viaf/75121530/"),
            *("0000 0001 2146 438X", "https://isni.org/isni/000000012146438X"),
        ],
        ("a1",),
    ),
    "75121530": ("75121530", "a1"),
    BASE + "x%3C%26%3E": ("x<&>",),
    **dict.fromkeys(["Q42424", "(XxBib)oca00519701", "https://viaf.org/viaf/424242", "-"], ()),
}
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


def contents(folder):
    """Return by path the content of each file, unpacked."""
    files = {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
    return {p: gzip.decompress(data) if p.suffix == ".gz" else data for p, data in files.items()}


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

    def own_links(self):
        """The links within the site. Canonical ones are at its base, which may be another host."""
        return {link for link in self.values("href", "src", "action") if "://" not in link}

    def values(self, *names):
        return [found[name] for _, found in self.elements for name in names if name in found]
