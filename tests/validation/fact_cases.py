"""For each shape of shapes/facts.ttl, records that trip it and near misses that do not."""

from tests.validation.records import ours


def record(statements):
    return ours(more=f"<ID> {statements}")


def agent(statements):
    return ours(more=f"<ID#agent> {statements}")


def source(statements):
    return record(f"madsrdf:hasSource <ID#s> . <ID#s> {statements}")


def relation(statements):
    return record(f"bf:relation <ID#r> . <ID#r> {statements}")


CREATED = 'dct:created "2020-03-12"^^xsd:date'

FACTS = {
    "FactWithoutText": (
        [agent("rdaad:P50104 ' '"), agent("rdaad:P50119 <ID#place>")],
        [agent("rdaad:P50104 'Poeta'@es")],
    ),
    "IllFormedPeriod": (
        [agent(f"madsrdf:activityStartDate '{date}'") for date in ("s. XVI", "[1510", "1510,1511")],
        [
            agent(f"madsrdf:activityStartDate '{date}'")
            for date in ("15XX", "[1510,1511]", "[..1500]", "[1500..]", "1500/1510", "1947-09-13?")
        ],
    ),
    "LanguageIsText": (
        [agent("madsrdf:associatedLanguage 'spa'")],
        [agent("madsrdf:associatedLanguage <http://id.loc.gov/vocabulary/languages/spa>")],
    ),
    "SourceWithoutCitation": (
        [source("madsrdf:citationNote 'port.'"), source("madsrdf:citationSource ''")],
        [source("madsrdf:citationSource 'Obras, 1990'")],
    ),
    "UnknownCitationStatus": (
        [source("madsrdf:citationSource 'Obras' ; madsrdf:citationStatus 'lost'")],
        [source("madsrdf:citationSource 'Obras' ; madsrdf:citationStatus 'notfound'")],
    ),
    "RelationWithoutName": (
        [relation("ln:relationship 'Real identity'")],
        [relation("rdfs:label 'Gil, Ana'"), relation("bf:associatedResource <ID-2>")],
    ),
    "IllFormedDateOfChange": (
        [record("dct:modified '12/03/2020'"), record("dct:created '2020-03-12'")],
        [record(CREATED), record("dct:modified '2020-03-12T07:31:05'^^xsd:dateTime")],
    ),
    "IllFormedMarcKey": (
        [record("bflc:marcKey '$aPaz'")],
        [record("bflc:marcKey '1001 $aPaz'")],
    ),
}
