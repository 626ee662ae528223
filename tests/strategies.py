"""Made-up names for the property tests."""

from hypothesis import strategies as st

TAGS = ["es-ES", "ca-ES", "gl-ES", "eu-ES", "es-AR", "es-CL", "es-MX", "es-PE", "qu-PE"]
FORENAMES = ["Ana", "José María", "María del Carmen", "Íñigo", "Luis A.", "Begoña", "Rey David"]
SURNAMES = ["Núñez", "Pérez", "Rey", "Conde", "San Martín", "O'Higgins", "McKenna", "Sáenz-Díez"]
PREFIXES = ["", "", "", "de ", "del ", "de la ", "de los ", "La ", "Las "]
LINKS = [" ", " ", " y ", " de ", " de la "]
DATES = ["", "", ", 1832-1867", ", 1896-", ", fl. 1400-1470", ", ca. 1200", ", 1495?-1525"]

pick = st.sampled_from
tags = pick(TAGS)


@st.composite
def names(draw):
    """Forenames and surnames in direct order, perhaps with dates."""
    first = draw(pick(SURNAMES))
    prefix = draw(pick(PREFIXES)) if " " not in first else ""
    second = draw(st.just("") | st.builds(str.__add__, pick(LINKS), pick(SURNAMES[:2])))
    return f"{draw(pick(FORENAMES))} {prefix}{first}{second}{draw(pick(DATES))}"


_PIECES = [
    *FORENAMES,
    *SURNAMES,
    *[
        "de",
        "del",
        "la",
        "las",
        "el",
        "d'",
        "l'",
        "y",
        "i",
        "e",
        "San",
        "Santa",
        "Sor",
        "Fray",
        "Dr.",
        "Rey",
        "Reina",
        "Marqués",
        "consorte",
        "Papa",
    ],
    *[
        "Familia",
        "Inca",
        "S.J.",
        "II",
        "V",
        "X",
        "J.",
        "Mª",
        "Vda.",
        "van",
        "Di",
        "1900-1950",
        "n.",
        "Enekok",
        "Erregea",
        "Cámara",
        "Varios",
    ],
    *[",", ",", ",", "(", ")", '"', "'", "-", ".", "[", "]"],
]
# The words that the parser reacts to, in any order: far likelier to trip it than random text.
jumbles = st.lists(pick(_PIECES), min_size=1, max_size=7).map(" ".join)
any_text = st.text(max_size=40) | jumbles | jumbles.map(str.upper) | names()

_PLAIN_WORDS = (
    "Ana ANA íñigo José Teresa Jesús Núñez GARCÍA Lafuente Torre Cigala Dvořák deLuca Strauß ÇELİK "
    "Enekok McKenna Rey Paz Gil Ng Neto \u212aarl Nun\u0303ez"
)
_LEADS = ["de ", "De ", "DE ", "de la ", "de La ", "la ", "El ", "y ", "Y ", "y la ", "van der "]
_units = st.builds(str.__add__, pick([""] * 20 + _LEADS), pick(_PLAIN_WORDS.split()))
_runs = st.lists(_units, min_size=1, max_size=3).map(" ".join)
_plain = st.builds(
    str.join, pick([" ", " ", " ", ", ", "  "]), st.lists(_runs, min_size=1, max_size=2)
)
# Words and particles alone, or nearly so.
plain_names = _plain | _plain.map(str.upper) | _plain.map(str.lower) | _plain.map(str.title)
