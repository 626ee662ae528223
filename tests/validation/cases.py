"""For every shape, records that trip it and near misses that do not.

They are checked with es-MX assumed for the records that name no convention.
"""

from tests.validation.fact_cases import FACTS
from tests.validation.records import BASE, mads, ours, skos

ASSUMED = "es-MX"


def dated(birth, death='"1990"^^xsd:gYear'):
    return ours(more=f"<ID#agent> rdaad:P50121 {birth} ; rdaad:P50120 {death}")


def under_forename(heading, convention="es-ES", forenames="Juan"):
    return ours(heading, convention, "common#forename", forenames, "")


def xl(role, text):
    return f'skosxl:{role}Label [ a skosxl:Label ; skosxl:literalForm "{text}"@es ]'


def variant(text):
    return f'madsrdf:hasVariant [ a madsrdf:Variant ; madsrdf:variantLabel "{text}" ]'


OTHER = f"<{BASE}elsewhere>"
OLD_SCHEMA = "http://schema.org/"

STRUCTURE = {
    "NoHeading": (
        [
            "<ID> a skos:Concept .",
            "<ID> a madsrdf:Authority .",
            f"<ID> a skos:Concept ; rdfs:label 'Paz' ; skos:inScheme <{BASE}> .",
        ],
        [
            f"<ID> a skos:Concept ; {xl('pref', 'Paz, Ana')} .",
            mads(),
            "<ID> a skos:Concept ; rdfs:label '1901' .",
        ],
    ),
    "NoPreferredLabel": ([ours(without=["skos:prefLabel"])], [ours()]),
    "TwoHeadings": (
        [skos(more='skos:prefLabel "Paz, Ana"@es'), '<ID> skos:prefLabel "Paz", "Toro" .'],
        [skos(more='skos:prefLabel "Paz, Ana"@ca')],
    ),
    "RivalHeadings": (
        [skos(more=xl("pref", "Paz, Ana")), mads(more='madsrdf:authoritativeLabel "Paz, Ana"')],
        [skos(more=xl("pref", "Toro, Guillermo del"))],
    ),
    "LabelWithoutText": (
        [skos(" "), skos(more=f"skos:altLabel {OTHER}"), skos(more="skos:hiddenLabel 7")],
        [skos("X")],
    ),
    "NoLanguageTag": (
        [ours(more='<ID> skos:hiddenLabel "Toro"')],
        [ours(more='<ID> skos:hiddenLabel "Toro"@es')],
    ),
    "LanguageTagAdvised": ([skos(more='skos:altLabel "Toro"')], [mads()]),
    "HeadingAsVariant": (
        [skos("Paz", 'skos:altLabel "Paz"@es'), skos("Paz", 'skos:hiddenLabel "Paz"@es')],
        [skos("Paz", 'skos:altLabel "Paz"@ca')],
    ),
    "VariantAlsoHidden": (
        [skos(more='skos:altLabel "Toro"@es ; skos:hiddenLabel "Toro"@es')],
        [skos(more='skos:altLabel "Toro"@es ; skos:hiddenLabel "toro"@es')],
    ),
    "MadsHeadingAsVariant": ([mads("Paz", variant("Paz"))], [mads("Paz", variant("Pas"))]),
    "LabelInTwoRoles": (
        [
            skos("Paz", xl("alt", "Paz")),
            skos("Paz", f"{xl('alt', 'Pas')} ; {xl('hidden', 'Pas')}"),
            f"<ID> {xl('pref', 'Paz')} ; {xl('alt', 'Paz')} .",
        ],
        [skos("Paz", f"{xl('alt', 'Pas')} ; skos:altLabel 'Pas'@es")],
    ),
    "NotOneLiteralForm": (
        [
            ours(without=["literalForm"]),
            skos(more="skosxl:altLabel <ID#v> . <ID#v> skosxl:literalForm 'A'@es, 'B'@ca"),
        ],
        [skos(more=xl("alt", "Toro"))],
    ),
    "LiteralFormDisagrees": (
        [ours(without=["literalForm", "P80068"], more="<ID#heading> skosxl:literalForm 'Toro'@es")],
        [ours()],
    ),
    "AccessPointDisagrees": (
        [ours(without=["P50411"]), ours(more="<ID#agent> rdaad:P50411 'Toro'@es")],
        [ours().replace("P50411", "P50409").replace("C10004", "C10008")],
    ),
    "NomenDisagrees": (
        [ours(without=["P80068"], more="<ID#heading> rdand:P80068 'Toro'@es")],
        [ours(without=["P80068"])],
    ),
    "VariantsDisagree": (
        [ours(more="<ID> skos:altLabel 'Toro'@es")],
        [ours(more="<ID> skos:altLabel 'Toro'@es . <ID#agent> rdaad:P50412 'Toro'@es")],
    ),
    "ClassesOverlap": (
        [skos(more="a skos:Collection"), skos(more="a skosxl:Label ; skosxl:literalForm 'T'@es")],
        [skos(more="a foaf:Document")],
    ),
    "LinkIsText": (
        [skos(more="skos:related 'Paz'"), ours(more="<ID#agent> owl:sameAs 'Q219124'")],
        [skos(more=f"skos:related {OTHER}"), ours(more=f"<ID#agent> owl:sameAs {OTHER}")],
    ),
    "RelatedAndBroader": (
        [
            skos(more=f"skos:related {OTHER} ; skos:broader <ID#b> . <ID#b> skos:broader {OTHER}"),
            skos(more="skos:related <ID#n> . <ID#n> skos:broader <ID>"),
        ],
        [skos(more=f"skos:related {OTHER} ; skos:broader <ID#b>")],
    ),
    "MatchesConflict": (
        [
            skos(more=f"skos:exactMatch {OTHER} ; skos:broadMatch {OTHER}"),
            skos(more="skos:broadMatch <ID#m> . <ID#m> skos:exactMatch <ID>"),
        ],
        [skos(more=f"skos:exactMatch {OTHER} ; skos:closeMatch {OTHER}")],
    ),
    "SeveralFoci": ([skos(more="foaf:focus <ID#a>, <ID#b>")], [skos(more="foaf:focus <ID#a>")]),
    "NoFocus": ([ours(without=["focus"])], [skos()]),
    "FocusNotAnAgent": (
        [ours(without=["C10004"]), ours(more="<ID#agent> a rdac:C10008")],
        [ours(more="<ID#agent> a foaf:Person")],
    ),
    "NotAConcept": ([ours(without=["skos:Concept"])], [ours(more="<ID> a foaf:Document")]),
    "NoScheme": ([ours(without=["inScheme"])], [ours(more=f"<ID> skos:inScheme {OTHER}")]),
    "NotOneHeadingNode": ([ours(without=["<ID#heading>"])], [skos()]),
    "NotOneEntryElement": (
        [ours(without=["entryElement"]), ours(more="<ID#heading> ln:entryElement 'T'")],
        [ours()],
    ),
    "NotOneRule": ([ours(without=["ln:rule"])], [ours()]),
    "NotOneConvention": (
        [ours(without=["ln:convention"])],
        [ours(without=["ln:convention", "ln:rule"])],
    ),
    "NotUnderEntryElement": (
        [ours(entry="Guillermo"), ours(entry="toro"), ours(entry="Tor")],
        [ours(entry="Toro")],
    ),
    "ConfidenceOutOfRange": (
        [ours(more=f"<ID#heading> ln:confidence {value}") for value in ("1.5", "-0.1", "'high'")],
        [ours(more=f"<ID#heading> ln:confidence {value}") for value in ("1.0", "0.0")],
    ),
    "IllFormedDate": (
        [
            dated(date)
            for date in (
                '"19x4"^^xsd:gYear',
                '"64"^^xsd:gYear',
                '"c. 1964"',
                '"1964-13-01"',
                "1964",
            )
        ],
        [
            dated(date)
            for date in ('"0064"^^xsd:gYear', '"1495?"', '"-0105"', '"1964-10-09"^^xsd:date')
        ],
    ),
    "SeveralDates": ([dated('"1901", "1902"')], [dated('"1901"')]),
    "DeathBeforeBirth": (
        [
            dated('"1991"^^xsd:gYear'),
            dated('"1995?"'),
            dated('"-0042"', '"-0105"'),
            dated('"1980-12-01"^^xsd:date', '"1980-01-02"^^xsd:date'),
            dated('"1980-12-02"', '"1980-12-01"'),
            "<ID> madsrdf:birthDate '1990' ; madsrdf:deathDate '1900' .",
            f"<ID> <{OLD_SCHEMA}birthDate> '1990' ; <{OLD_SCHEMA}deathDate> '1900' .",
        ],
        [
            dated('"1990"^^xsd:gYear'),
            dated('"-0105"', '"-0042"'),
            dated('"0999"^^xsd:gYear'),
            dated('"1980-01-02"', '"1980-12-01"'),
            dated('"1980-12-02"', '"1980-12"'),
            dated('"1980-12-02"', '"1980"'),
            "<ID> madsrdf:birthDate '19001231' ; madsrdf:deathDate '1990' .",
        ],
    ),
    "YearsReversed": (
        [ours("Paz, Ana, 1980-1900"), skos("Paz, Ana (1980-1900)"), mads("Paz, 1980-1900.")],
        [
            skos(f"Paz, Ana, {years}")
            for years in ("1900-1980", "1900-80", "980-1020", "106-43 a.C.", "1200-1100 a.C.")
        ],
    ),
    "NoLicence": (
        ["<ID> a skos:ConceptScheme ."],
        ["<ID> a skos:ConceptScheme ; dct:rights 'Public domain' ."],
    ),
}

HEADINGS = {
    "UnknownConvention": ([ours(convention="es-UY")], [ours(convention="qu-PE")]),
    "UnderPreposition": (
        [
            ours("Del Toro, Guillermo"),
            ours("de la Vega, Francisco, 1900-"),
            ours("DE LOS RÍOS, Waldo", "es-AR"),
            ours("D’Ors, Eugeni", "ca-ES"),
            ours("Da Costa, Xoán", "gl-ES"),
            ours("van Gogh, Vincent"),
            ours(" Del Toro, Guillermo"),
        ],
        [
            ours("Delgado, Guillermo"),
            ours("Van Rysselberghe, Enrique"),
            ours("Di Tella, Guido"),
            ours("D'Arienzo, Juan"),
            ours("Da Costa, Juan"),
            ours("de la Vega (Familia)", rule="common#family", forenames=""),
            ours("de la Vega, Familia", "es-PE", "es-PE#family", forenames=""),
            ours("De la Ghetto, rapero", rule="common#phrase"),
        ],
    ),
    "assumed.UnderPreposition": (
        [
            skos("Del Toro, Guillermo"),
            mads("De la Cabada, Juan"),
            skos(" Del Río, Ana"),
            skos("Del\xa0Río, Ana"),
        ],
        [
            skos("De la Ghetto, 1984-"),
            mads("De la Rue, Ltd.", classes="madsrdf:CorporateName"),
            skos("De la Rue, Ltd.", "foaf:focus <ID#a> . <ID#a> a foaf:Organization"),
            skos("De la Rue, Ltd.", f"foaf:focus <ID#a> . <ID#a> a <{OLD_SCHEMA}Organization>"),
            skos("De la Rue, Ltd.", "foaf:focus <ID#a> . <ID#a> a rdac:C10005"),
            ours("D'Arienzo, Juan"),
        ],
    ),
    "PrefixBehind": (
        [ours("Heras, Manuel Las"), ours("Mar, José la, 1778-1830")],
        [
            ours("Las Heras, Manuel"),
            ours("Casas, Bartolomé de las"),
            ours("La Mar, José de"),
            ours("Pérez, María Santa"),
            ours("Smith, Mary Della"),
            ours("Medina, Els", "ca-ES", forenames="Els"),
            ours("Avall, Lluís Maria de l'", "ca-ES"),
            ours("Almenas, José, Conde de las", rule="es-ES#noble-by-title"),
            ours("Vega, de la", forenames=""),
            ours("Pena, Xoán A.", "gl-ES"),
        ],
    ),
    "assumed.PrefixBehind": (
        [skos("Heras, Manuel Las"), skos("Heras, Manuel Las."), skos("Heras,\xa0Manuel Las ")],
        [skos("Casas, Bartolomé de las"), skos("Casas, Bartolomé de las.")],
    ),
    "DirectOrder": (
        [
            ours("Guillermo del Toro", entry="Guillermo"),
            ours("Guillermo del Toro, 1964-", entry="Toro"),
            ours("Guillermo del Toro (1964- )"),
            ours("Guillermo del Toro, fl. 1400"),
            ours("Guillermo del Toro, Conde de Lemos"),
            ours("Guillermo del Toro", forenames="", surnames=""),
        ],
        [
            ours("Toro, Guillermo del (1964- )"),
            ours("Holmston"),
            ours("Miró Quesada", forenames="", surnames="Miró Quesada"),
            ours("Pérez Gil, Santa"),
            ours("Pérez Gil, Infante", forenames="Infante"),
            ours("El Greco", rule="common#phrase"),
            under_forename("Luis de Granada"),
            ours("Juan Diego, Capitán", "es-AR", "es-AR#officer", "Juan Diego", ""),
        ],
    ),
    "assumed.DirectOrder": (
        [skos("Gabriel García Márquez"), skos("Guillermo del Toro, 1964-"), mads("Ana López")],
        [
            skos("Luis de Granada"),
            skos("Juana Inés de la Cruz, 1651-1695"),
            skos("Diego el Cigala"),
            skos("Juan Carlos I"),
            skos("Isabel Clara Eugenia"),
            skos("José María de Yermo y Parres, Beato"),
            mads("Guillermo del Toro", classes="madsrdf:Authority"),
        ],
    ),
    "assumed.PerhapsDirectOrder": (
        [skos("Pluma Silvestre"), skos("Xóchitl Gálvez")],
        [skos("El Greco"), skos("Amarilis"), mads("Miró Quesada", classes="madsrdf:FamilyName")],
    ),
    "TitleInFront": (
        [
            under_forename("Fray Luis de León"),
            under_forename("Santa Teresa de Jesús, 1515-1582"),
            under_forename("Papa Francisco"),
            under_forename("mossèn Cinto", "ca-ES"),
            ours("Dr. Toro, Guillermo del"),
            ours("Toro, Don Guillermo del"),
        ],
        [
            ours("San Martín, José de"),
            ours("Santa Cruz, Andrés de"),
            ours("Rey, Fernando"),
            ours("Rey Pastor, Julio"),
            ours("Conde, Teresa del"),
            ours("Madre de Dios, Efrén de la"),
            ours("Maestra y Barragán, Luis de la"),
            ours("Padre Gil, Ana", surnames="del Padre Gil"),
            ours("San Martín", forenames="", surnames="San Martín"),
            ours("Doctor Atl", rule="common#phrase"),
            under_forename("Abadesa de Cañas"),
        ],
    ),
    "assumed.TitleInFront": (
        [skos("Sor Juana Inés de la Cruz"), skos("San Juan de la Cruz"), skos("Paz, Fray Luis")],
        [skos("San Martín, José de"), skos("Conde de la Torre, Ana")],
    ),
    "TitleForm": (
        [
            under_forename("Juan Diego, San"),
            under_forename("Juan Diego, Santo", "es-MX"),
            under_forename("Eulàlia, Santa", "ca-ES").replace("common#", "ca-ES#"),
            under_forename("Benedicto XVI, papa"),
            under_forename("Felipe VI, Rei de España"),
            under_forename("Luis, Fr., 1504-1588"),
            ours("Vargas Ugarte, Rubén (S.J.)", "es-PE"),
            ours("Álvarez, Tomás, O.C.D."),
            ours("Cavero (Familia)", "es-PE", "es-PE#family"),
        ],
        [
            under_forename("Juan Diego, Santo"),
            under_forename("Juan Diego, San", "es-MX"),
            ours("Pérez, Santa", "ca-ES", forenames="Santa"),
            ours("Barcino, coronel", "ca-ES", forenames=""),
            ours("Romero, Dr.", forenames=""),
            ours("Toro, Guillermo del, Marques de Lemos"),
            ours("Pérez, S.J."),
            ours("Álvarez, Tomás, O.C.D.", "es-AR"),
            under_forename("Sofía, Reina consorte de Juan Carlos I, rey de España"),
        ],
    ),
    "assumed.TitleForm": (
        [
            skos("Juan Diego, Santo"),
            skos("Claret, Antonio, Santo"),
            skos("Cuauhtémoc, emperador"),
            skos("Juan Diego, Santo."),
        ],
        [skos("Juan Diego, San"), skos("Pérez, Santo"), skos("Juan Diego, San.")],
    ),
    "ForeignRule": (
        [ours(rule="es-MX#preposition"), ours(convention="es-MX", rule="es-ES#preposition")],
        [ours(convention="gl-ES", rule="es-ES#preposition")],
    ),
    "HeadingLanguage": ([ours().replace("@es", "@en")], [ours().replace("@es", "@es-MX")]),
}

CASES = STRUCTURE | FACTS | HEADINGS
# Each record, the shape that it is there for, and whether it trips that shape.
RECORDS = [
    (record, shape, trips)
    for shape, pair in CASES.items()
    for records, trips in zip(pair, (True, False), strict=True)
    for record in records
]
