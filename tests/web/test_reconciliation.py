import json

import pytest
import requests
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.support import shared
from tests.web.support import MARKUP, WIKIDATA, Html, candidates, matched


def test_replies_pass_the_specifications_schemas(server):
    folder = shared("standards/reconciliation-0.2")
    type_schema = DRAFT7.create_resource(json.loads((folder / "type.json").read_bytes()))
    registry = Registry().with_resources(
        (f"https://reconciliation-api.github.io/specs/{version}/schemas/type.json", type_schema)
        for version in ("0.2", "draft")
    )
    manifest = server.get("reconcile").json()

    def call(service, **params):
        return requests.get(service["service_url"] + service["service_path"], params).json()

    expected_heading = call(manifest["extend"]["propose_properties"], type="C10004")
    extension = {"ids": ["p1", "p12", "nobody"], "properties": expected_heading["properties"]}
    replies = {
        "manifest": manifest,
        "reconciliation-result-batch": server.get(
            "reconcile", queries='{"q": {"query": "Soler"}}'
        ).json(),
        "suggest-entities-response": call(manifest["suggest"]["entity"], prefix="sol"),
        "suggest-properties-response": call(manifest["suggest"]["property"], prefix="birth"),
        "suggest-types-response": call(manifest["suggest"]["type"], prefix="per"),
        "data-extension-property-proposal": expected_heading,
        "data-extension-response": server.post(
            "reconcile", {"extend": json.dumps(extension)}
        ).json(),
    }
    for name, reply in replies.items():
        schema = json.loads((folder / f"{name}.json").read_bytes())
        Draft7Validator(schema, registry=registry).validate(reply)
        assert all(reply.values()), name


@pytest.mark.parametrize(
    ("text", "id"),
    [
        ("Toro, Guillermo del, 1964-", "p1"),
        ("Guillermo del Toro", "p1"),
        ("Guillermo del Toro (1964- )", "p1"),
        ("Del Toro, Guillermo", "p1"),
        ("Lucila Godoy Alcayaga", "p2"),
        ("Godoy Alcayaga, Lucila", "p2"),
        ("alvarez ucha, iria", "p3"),
        ("ALVAREZ UCHA IRIA", "p3"),
        ("Dra. Noemi Arguelles Pardo", "p4"),
        ("Pizarro Lagos, Elba.", "p5"),
        ("Quiroz Lagos, Elba", "p5"),
        ("Soler Vidal, Pere, 1961-", "p7"),
        ("Marcel·la d’Oms", "p8"),
        ("Alfonso V, Rey de Aragón", "p9"),
    ],
)
def test_every_form_of_a_name_is_a_match(server, text, id):
    found = candidates(server, text)
    assert matched(found) == [id] == [found[0]["id"]]


@pytest.mark.parametrize(
    ("text", "id"),
    [
        ("Guillermo del Toro, 1864-1930", "p1"),
        ("Iria Álvarez", "p3"),
        ("Iria Ucha Álvarez", "p3"),
        ("Noemi Argueles Prado", "p4"),
        ("Alfonso V, Rey de León", "p9"),
    ],
)
def test_a_near_name_is_offered_but_no_match(server, text, id):
    found = candidates(server, text)
    assert found[0]["id"] == id and not matched(found)


def test_a_form_may_leave_its_accents_unescaped_as_curl_does(server):
    body = 'queries={"q": {"query": "Noemí Argüelles Pardo"}}'.encode()
    reply = server.post(
        "reconcile", body, headers={"Content-Type": "application/x-www-form-urlencoded"}
    )
    assert matched(reply.json()["q"]["result"]) == ["p4"]


def test_namesakes_are_no_match_without_a_date(server):
    found = candidates(server, "Pere Soler Vidal")
    assert [c["id"] for c in found] == ["p6", "p7"] and found[0]["score"] == found[1]["score"]
    assert not matched(found)
    alone = server.get("reconcile", queries='{"q": {"query": "Pere Soler Vidal", "limit": 1}}')
    assert [candidate["match"] for candidate in alone.json()["q"]["result"]] == [False]
    assert not matched(candidates(server, "Pere Soler Vidal", birth=1930))
    assert not matched(candidates(server, "Pere Soler Vidal", death=1990))


@pytest.mark.parametrize(
    "date", [{"birth": 1961}, {"birthDate": "1961-04-02"}, {"dates": "1961-"}, {"dates": 1961}]
)
def test_a_date_tells_namesakes_apart(server, date):
    first, second = candidates(server, "Pere Soler Vidal", **date)
    assert (first["id"], first["match"], second["match"]) == ("p7", True, False)
    assert first["score"] > second["score"]


def test_types_identifiers_and_withdrawn_records(server):
    assert matched(candidates(server, "Familia Miró Quesada", "C10008")) == ["p10"]
    assert not candidates(server, "Familia Miró Quesada", "C10004")
    assert matched(candidates(server, "", same_as=WIKIDATA)) == ["p1"]
    assert matched(candidates(server, server.root + "p12")) == ["p5"]
    assert not candidates(server, "Celia Montoro Gil")


def test_extension_view_and_preview(server):
    asked = {"ids": ["p1"], "properties": [{"id": "birth"}, {"id": "death"}, {"id": "same_as"}]}
    rows = server.post("reconcile", {"extend": json.dumps(asked)}).json()["rows"]
    assert rows == {"p1": {"birth": [{"str": "1964"}], "death": [], "same_as": [{"str": WIKIDATA}]}}
    manifest = server.get("reconcile").json()
    for kind in ("view", "preview"):
        shown = Html(requests.get(manifest[kind]["url"].replace("{{id}}", "x")).text)
        assert MARKUP in shown.text and not shown.values("onerror")


def test_cors_covers_preflights_and_errors(server):
    origin = {"Origin": "http://127.0.0.1:3333"}
    replies = [
        requests.options(
            server.root + "reconcile", headers=origin | {"Access-Control-Request-Method": "POST"}
        ),
        server.get("reconcile/suggest/entity", headers=origin, prefix="a"),
        server.post("reconcile", {"queries": "{"}, headers=origin),
        server.post(
            "reconcile",
            {"queries": json.dumps({n: {"query": "a"} for n in range(101)})},
            headers=origin,
        ),
    ]
    assert [reply.status_code for reply in replies] == [200, 200, 400, 413]
    assert all(reply.headers["Access-Control-Allow-Origin"] == "*" for reply in replies)


def test_json_that_is_nested_too_deep_is_a_bad_request(server):
    assert server.post("reconcile", {"queries": "[" * 10_000}).status_code == 400


KEYS = st.sampled_from(["query", "type", "limit", "properties", "pid", "v", "id", "ids"])
LEAVES = (
    st.none()
    | st.booleans()
    | st.floats()
    | st.text(max_size=20)
    | st.sampled_from(["dates", "p1", "Soler"])
)
VALUES = st.recursive(
    LEAVES, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner)
)


@settings(max_examples=100)
@given(st.dictionaries(KEYS, VALUES))
def test_no_json_is_a_fault_of_the_server(server, value):
    for field, sent in (("queries", {"q": value}), ("extend", value)):
        assert server.post("reconcile", {field: json.dumps(sent)}).status_code in (200, 400)


@pytest.mark.parametrize(
    ("dates", "ids"), [("fl. 1500", []), ("s. XVI", []), ("fl. 1995", ["p1"]), ("s. XX", ["p1"])]
)
def test_a_period_outside_the_life_is_no_match(server, dates, ids):
    assert matched(candidates(server, f"Guillermo del Toro, {dates}")) == ids
    assert matched(candidates(server, "Guillermo del Toro", dates=dates)) == ids
