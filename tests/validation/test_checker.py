"""Whole validations: batches, clashes, local shapes, and the converter's own output."""

import random
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import RdfFormat, parse

from lodnames.authority.cataloguer import Settings
from lodnames.authority.kinds import NAMES
from lodnames.authority.kinds import kinds as record_kinds
from lodnames.conventions import load_conventions
from lodnames.conversion import Job, run_conversion
from lodnames.errors import InputError
from lodnames.model import Row
from lodnames.validation import engines, validate_files, validate_triples
from tests.support import read_tsv, shared
from tests.validation.cases import ASSUMED, RECORDS
from tests.validation.records import BASE, HEADER, check, document, kinds, mads, ours, skos, triples

ENGINES = ["auto", "pyshacl"]
HINTS = ["name", "forenames", "dates", "fuller_form", "place", "entry", "kind", "real_name"]

OWN_CONVENTION = f"""{HEADER}
@prefix c: <https://w3id.org/lodnames/conventions/> .
c:es-UY a ln:Convention ; ln:tag "es-UY" ; ln:extends c:es-ES ; ln:marcLanguage "spa" ;
    rdfs:label "Uruguay"@en ; ln:country "Uruguay"@en ; ln:language "Spanish"@en .
c:uy-kept a ln:Particle ; ln:convention c:es-UY ; ln:particleKind ln:Preposition ;
    ln:placement ln:InFront ; ln:form "De" .
c:uy-moved a ln:Particle ; ln:convention c:es-UY ; ln:particleKind ln:Preposition ;
    ln:placement ln:Behind ; ln:form "ter" .
"""


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr("lodnames.validation.records.BATCH_SIZE", 2)


def violations_in(rows, **settings):
    outcome = run_conversion(rows, Job(Settings(**settings), "nt"), BytesIO())
    return [fault.sentence() for fault in outcome.faults if fault.is_violation]


@pytest.mark.parametrize("date_style", ["comma", "parentheses"])
def test_the_ifla_examples_convert_without_violation(date_style):
    examples = read_tsv(shared("ifla/examples.tsv"))
    rows = [Row(**{key: e[key] for key in ("id", "convention", *HINTS)}) for e in examples]
    assert violations_in(rows, date_style=date_style) == []


def test_the_real_names_convert_without_violation():
    names = [row for path in sorted(shared("names").glob("*.tsv")) for row in read_tsv(path)]
    assert len(names) > 10_000
    assert violations_in(Row(name=n["name"], convention=n["convention"]) for n in names) == []


@pytest.mark.parametrize("tag", [convention.tag for convention in load_conventions()])
def test_the_ifla_headings_conform_as_plain_skos(tag):
    examples = read_tsv(shared("ifla/examples.tsv"))
    headings = [e["expected"] for e in examples if e["convention"] == tag] or ["Paz, Ana"]
    assert check(*map(skos, headings), convention=tag).conforms


@settings(max_examples=25, deadline=None)
@given(st.sampled_from(list(load_conventions())), st.data())
def test_any_particle_converts_without_violation(convention, data):
    forms = sorted(particle.form for particle in convention.particles.values())
    particle = data.draw(st.sampled_from(forms))
    prefix = data.draw(st.sampled_from([particle, particle.lower(), particle.capitalize()]))
    surname = prefix + " " * (not prefix.endswith("'")) + "Ors"
    names = (f"Ana {surname}", f"{surname}, Ana", f"Ana {surname} Gil, 1900-1980", surname)
    assert violations_in([Row(name=name, convention=convention.tag) for name in names]) == []


def test_neither_the_order_of_triples_nor_the_batches_change_the_faults(monkeypatch):
    records = [record for record, _, _ in RECORDS]

    def found(statements):
        report = validate_triples(statements, load_conventions(), convention=ASSUMED)
        return report.records, sorted((f.record, f.kind, f.expected) for f in report.faults)

    statements = triples(*records)
    whole = found(statements)
    random.Random(1).shuffle(statements)
    monkeypatch.setattr("lodnames.validation.records.BATCH_SIZE", 7)
    assert found(statements) == whole


def test_clashes_are_warnings_and_hold_across_batches(small_batches):
    others = [skos(f"Gil, Ana, {year}-") for year in range(1900, 1910)]
    first = skos("Peña, Ana", "skos:altLabel 'Paz, Octavio'@es")
    report = check(first, *others, mads("PENA, ANA"), skos("Paz, Octavio"))
    assert report.conforms
    assert {(f.kind, f.record, f.other) for f in report.faults} == {
        ("SameHeading", f"{BASE}0", f"{BASE}11"),
        ("SameHeading", f"{BASE}11", f"{BASE}0"),
        ("VariantIsAnotherHeading", f"{BASE}0", f"{BASE}12"),
    }


def test_withdrawn_and_merely_mentioned_records_do_not_clash():
    report = check(skos(), skos(more="owl:deprecated true"), mads(classes="madsrdf:Authority"))
    assert (report.faults, report.records) == ((), 2)


def test_a_fault_of_the_heading_or_the_agent_is_the_records():
    report = check(ours(entry="Paz", more="<ID#agent> rdaad:P50121 'soon'"))
    assert [fault.record for fault in report.faults] == [f"{BASE}0"] * 2


def test_text_in_the_place_of_a_label_node_is_the_records_fault():
    (fault,) = check(skos(more="skosxl:altLabel 'Paz, Ana'@es")).faults
    assert (fault.kind, fault.record) == ("NotOneLiteralForm", f"{BASE}0")


def test_a_record_may_be_a_blank_node():
    (fault,) = check("_:paz skos:prefLabel 'De la Paz, Ana'@es .", convention="es-ES").faults
    assert (fault.record, fault.expected) == ("_:paz", "Paz, Ana de la")


def test_text_that_looks_like_a_blank_node_stays_text():
    heading = "Del Toro, _:a _:b ."
    report = check(skos(heading, "foaf:focus [ rdaad:P50121 '_:c' ]"), convention="es-ES")
    assert {(f.kind, f.record, f.heading, f.value) for f in report.faults} == {
        ("UnderPreposition", f"{BASE}0", heading, ""),
        ("IllFormedDate", f"{BASE}0", heading, "_:c"),
    }


@pytest.mark.parametrize(
    ("tag", "heading", "expected"),
    [
        ("es-MX", "Del Toro, Guillermo, 1964-", "Toro, Guillermo del, 1964-"),
        ("es-ES", "Heras, Manuel Las", "Las Heras, Manuel"),
        ("es-ES", "Gabriel García Márquez", "García Márquez, Gabriel"),
        ("es-MX", "Juan Diego, Santo", "Juan Diego, San"),
        ("es-ES", "Santa Teresa de Jesús", "Teresa de Jesús, Santa"),
        ("ca-ES", "Benet XVI, Papa", "Benet XVI, papa"),
        ("es-PE", "Vargas Ugarte, Rubén (S.J.)", "Vargas Ugarte, Rubén, S.J."),
    ],
)
def test_the_right_heading_is_given(tag, heading, expected):
    assert [fault.expected for fault in check(skos(heading), convention=tag).faults] == [expected]


def test_a_record_keeps_the_convention_that_it_names():
    assert check(ours("D'Arienzo, Juan"), convention="ca-ES").conforms
    assert not check(skos("D'Arienzo, Juan"), convention="ca-ES").conforms


def test_without_a_convention_others_records_get_a_note():
    report = check(skos("Del Toro, Guillermo"), ours("Paz, Ana"))
    assert (report.conforms, report.without_convention) == (True, 1)
    assert "-c ID" in report.text()


@pytest.mark.parametrize("engine", ENGINES)
def test_no_convention_judges_a_body_a_meeting_a_place_or_a_title(engine):
    heading = "De la Rue, Ltd."
    others = [kind for kind in record_kinds().values() if kind.name not in NAMES]
    statements = [f"a <{iri}>" for kind in others for iri in sorted(kind.classes)]
    statements += [f"foaf:focus [ {statement} ]" for statement in statements]
    records = [skos(f"{heading} {n}", statement) for n, statement in enumerate(statements)]
    assert kinds(check(skos(heading), convention="es-ES", engine=engine)) == ["UnderPreposition"]
    for convention in ("es-ES", ""):
        report = check(*records, convention=convention, engine=engine)
        assert (report.faults, report.records, report.without_convention) == ((), len(records), 0)


def test_a_node_that_is_part_of_no_record_is_checked_too():
    report = check(skos(), "<ID> rdaad:P50121 'soon' .")
    assert [(f.kind, f.record) for f in report.faults] == [("IllFormedDate", f"{BASE}1")]


def test_a_users_own_convention_is_enforced(tmp_path):
    (tmp_path / "uy.ttl").write_text(OWN_CONVENTION, encoding="utf-8")
    conventions = load_conventions([tmp_path / "uy.ttl"])
    headings = ["De Santis, Pablo", "Horst, Ana ter", "Santis, Pablo de", "Ter Horst, Ana"]
    records = triples(*(ours(heading, "es-UY") for heading in headings))
    faults = validate_triples(records, conventions).faults
    assert [(f.heading, f.kind) for f in faults] == [
        ("Santis, Pablo de", "PrefixBehind"),
        ("Ter Horst, Ana", "UnderPreposition"),
    ]


def test_conventions_beside_the_records_are_not_taken_for_records():
    statements = [*triples(ours()), *parse(OWN_CONVENTION, RdfFormat.TURTLE)]
    report = validate_triples(statements, load_conventions())
    assert (report.faults, report.records) == ((), 1)


def test_a_record_with_one_of_our_classes_is_still_a_record():
    report = check(ours("Del Toro, Guillermo", more="<ID> a ln:NameWithSurname"), ours())
    assert (kinds(report), report.records) == (["UnderPreposition"], 2)


def test_of_several_headings_the_faulty_one_is_shown():
    record = skos("Soto, Luis del", "skos:prefLabel 'Del Soto, Luis'@en")
    (fault,) = check(record, convention="es-ES").faults
    assert (fault.heading, fault.expected) == ("Del Soto, Luis", "Soto, Luis del")


@pytest.mark.parametrize(
    ("link", "back", "kind"),
    [("related", "broader", "RelatedAndBroader"), ("exactMatch", "broadMatch", "MatchesConflict")],
)
def test_links_conflict_from_either_end_and_across_batches(link, back, kind, small_batches):
    first, last = skos("Paz", f"skos:{link} <{BASE}3>"), skos("Gil", f"skos:{back} <{BASE}0>")
    assert kinds(check(first, skos("Ors"), skos("Rey"), last)) == [kind]


def test_an_iri_has_one_heading_across_files(tmp_path):
    files = [tmp_path / "a.ttl", tmp_path / "b.ttl"]
    for file, heading in zip(files, ("Paz, Ana", "Gil, Eva"), strict=True):
        file.write_text(document(skos(heading), skos()), encoding="utf-8")
    (fault,) = validate_files(files, load_conventions()).faults
    assert (fault.kind, fault.record, fault.heading) == ("TwoHeadings", f"{BASE}0", "Gil, Eva")


def test_every_file_must_hold_a_record(tmp_path):
    (tmp_path / "full.ttl").write_text(document(ours()), encoding="utf-8")
    (tmp_path / "bare.ttl").write_text(document("<ID> a foaf:Person ."), encoding="utf-8")
    with pytest.raises(InputError, match=r"bare\.ttl: there is no record"):
        validate_files([tmp_path / "full.ttl", tmp_path / "bare.ttl"], load_conventions())


def local(body):
    return [f"{HEADER}[] sh:targetClass skos:Concept ; {body} ."]


@pytest.mark.parametrize("engine", ENGINES)
def test_local_shapes_see_across_batches(engine, small_batches):
    shapes = local("sh:property [ sh:path dct:relation ; sh:class skos:Concept ]")
    shapes += local("""sh:property [ sh:message "twice"@en, "doble"@es ; sh:maxCount 1 ;
        sh:path ( skos:notation [ sh:inversePath skos:notation ] ) ]""")
    records = [skos(f"Gil, Ana, {1900 + n}-", f"skos:notation '{n % 5}'") for n in range(6)]
    records[1] += f"<ID> dct:relation <{BASE}4> ."
    report = check(*records, shapes=shapes, engine=engine)
    assert [fault.record for fault in report.faults] == [f"{BASE}0", f"{BASE}5"]
    assert report.faults[0].sentence("es").endswith(": doble.")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_local_shape_without_a_message_still_gives_a_sentence(engine):
    shapes = local("sh:property [ sh:path dct:source ; sh:minCount 1 ]")
    (fault,) = check(skos(), shapes=shapes, engine=engine).faults
    assert fault.sentence().endswith("it does not meet sh:minCount 1 on dct:source.")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_local_message_gets_its_variables(engine):
    query = "SELECT $this ?value { $this <http://www.w3.org/2004/02/skos/core#prefLabel> ?value }"
    shapes = local(f"sh:sparql [ sh:message 'saw {{?value}}' ; sh:select '{query}' ]")
    assert "saw Paz" in check(skos("Paz"), shapes=shapes, engine=engine).faults[0].sentence()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_closed_shape_names_the_property(engine):
    shapes = local("sh:closed true ; sh:ignoredProperties ( rdf:type )")
    (fault,) = check(skos(), shapes=shapes, engine=engine).faults
    assert "sh:closed true on skos:prefLabel" in fault.sentence()


def test_from_and_service_may_stand_in_a_comment_or_a_string():
    query = '# from $this\nSELECT $this { $this ?p "Paz"@es FILTER (?p != "from: service <a>") }'
    assert kinds(check(skos("Paz"), shapes=local(f"sh:sparql [ sh:select '''{query}''' ]"))) == [
        "Local"
    ]


def test_lookahead_goes_to_pyshacl_and_is_never_ignored():
    query = 'SELECT $this { $this ?p ?label FILTER REGEX(?label, "^(?=Toro)") }'
    shapes = local(f"sh:sparql [ sh:select '{query}' ]")
    assert kinds(check(skos(), shapes=shapes)) == ["Local"]
    with pytest.raises(InputError, match="fast engine"):
        check(skos(), shapes=shapes, engine="fast")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "shapes",
    [
        [HEADER + "<urn:a> a sh:NodeShape ."],
        ["<urn:a> <urn:b> ."],
        local("sh:sparql [ sh:select 'SELECT nonsense' ]"),
        local("sh:pattern '(' "),
        local("sh:property [ sh:minLength 1 ]"),
        local("sh:minCount 1"),
    ],
)
def test_local_shapes_that_cannot_check_anything_are_refused(shapes, engine):
    with pytest.raises(InputError):
        check(skos(), shapes=shapes, engine=engine)


def test_without_the_fast_engine_auto_falls_back(monkeypatch):
    monkeypatch.setattr(engines, "find_spec", lambda name: None)
    assert engines.choose_engine("auto") == "pyshacl"
    with pytest.raises(InputError, match="not installed"):
        engines.choose_engine("fast")
