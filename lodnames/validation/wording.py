"""The words that reports put around the shapes' own messages."""

from functools import lru_cache

from lodnames.errors import InputError

Texts = tuple[tuple[str, str], ...]  # language and text

LANGUAGES = ("en", "es")
_PHRASES = {
    "violation": ("violation|violations", "infracción|infracciones"),
    "warning": ("warning|warnings", "aviso|avisos"),
    "info": ("note|notes", "nota|notas"),
    "record": ("record|records", "registro|registros"),
    "checked": ("Checked {}: {}, {}.", "Comprobación de {}: {}, {}."),
    "conforms": ("Checked {}: no faults.", "Comprobación de {}: sin errores."),
    "more": ("and {} more", "y {} más"),
    "found": ("found “{}”", "consta “{}”"),
    "other": ("see {}", "véase {}"),
    "expected": ("it should be “{}”", "debería ser “{}”"),
    "unmet": ("it does not meet {}", "no cumple {}"),
    "unmet on": ("it does not meet {} on {}", "no cumple {} en {}"),
    "two files": (
        "an earlier file has the same IRI under another heading: keep one, or change an IRI",
        "un fichero anterior tiene el mismo IRI con otro encabezamiento: deje uno o cambie un IRI",
    ),
    "local": ("Local shapes", "Formas locales"),
    "unassumed": (
        "Note: {} with no convention got only the checks of structure; -c ID adds a convention's.",
        "Nota: en {} sin convención solo se comprobó la estructura; -c ID añade las comprobaciones "
        "de una convención.",
    ),
}


def phrase(key: str, language: str, *details: object) -> str:
    if language not in LANGUAGES:
        raise InputError(f'"{language}" is no language of reports: choose en or es')
    return _PHRASES[key][LANGUAGES.index(language)].format(*details)


def counted(number: int, noun: str, language: str) -> str:
    figure = f"{number:,}" if language == "en" else str(number)
    return f"{figure} {phrase(noun, language).split('|')[number != 1]}"


def in_each_language(key: str, *details: object) -> Texts:
    return tuple((language, phrase(key, language, *details)) for language in LANGUAGES)


@lru_cache(maxsize=1024)
def pick(choices: Texts, language: str) -> str:
    """In that language; else with no language, in English, or in any."""
    known = {tag.partition("-")[0]: text for tag, text in choices}
    return next((known[tag] for tag in (language, "", "en", *known) if tag in known), "")
