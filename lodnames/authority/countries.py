"""A row may name any real country. One that has no convention follows the default."""

import re
from functools import cache

from lodnames.conventions import Convention, load_conventions
from lodnames.conventions.loading import Conventions
from lodnames.errors import ConventionError
from lodnames.rdf.namespaces import SKOS
from lodnames.text import letters, tidy

_NOT_COUNTRIES = ("EU", "EZ", "QO", "UN", "XA", "XB", "ZZ")  # CLDR's groups and test codes


def find_convention(conventions: Conventions, cell: str) -> Convention | None:
    """Return None for a country without a convention. A mistyped tag raises ConventionError."""
    try:
        found = conventions.get(tidy(cell))
    except ConventionError:
        if not (code := _country_code(tidy(cell))):
            raise
    else:
        # Where people live does not show their language: Vargas Llosa in the United States.
        countries = conventions.graph[found.iri].values("country") if found.is_editorial else ()
        return None if letters(cell) in map(letters, countries) else found
    if any(convention.country == code for convention in conventions):
        return conventions.get(code)
    return None


def _country_code(text: str) -> str:
    """A code counts only in capitals, because "sv" is more likely a language than El Salvador."""
    if re.fullmatch("[A-Za-z]{2,3}", text):
        return _codes().get(text, "")
    return _names().get(letters(text), "")


@cache
def _names() -> dict[str, str]:
    from babel import Locale, localedata

    conventions = load_conventions()
    languages = filter(localedata.exists, sorted({c.language for c in conventions} | {"en"}))
    names = {
        letters(name): code
        for language in languages
        for code, name in Locale(language).territories.items()
        if code.isalpha() and code not in _NOT_COUNTRIES
    }
    return names | {
        letters(name): country.value(SKOS + "notation")
        for country in conventions.graph.instances("Country")
        for name in country.values(SKOS + "altLabel")
    }


@cache
def _codes() -> dict[str, str]:
    """Return the two-letter code for each code of two or three letters."""
    from babel.core import get_global

    codes = {code: code for code in _names().values()}
    aliases = get_global("territory_aliases").items()
    return {alias: found[0] for alias, found in aliases if found[0] in codes} | codes
