"""What a client prefers, by its Accept and Accept-Language headers (RFC 9110, section 12)."""

from collections.abc import Iterable

from lodnames.messages import LANGUAGES

_DEFAULT_LANGUAGE = "es"


def best_type(accept: str, offered: Iterable[str]) -> str:
    """Of equally good types, the one offered first. Empty if none is acceptable."""
    weights = _weights(accept) or {"*/*": 1.0}

    def merit(media_type: str) -> tuple[float, int]:
        ranges = (media_type, media_type.partition("/")[0] + "/*", "*/*")
        found = ((weights[r], -vagueness) for vagueness, r in enumerate(ranges) if r in weights)
        return next(found, (0.0, 0))

    best = max(offered, key=merit)
    return best if merit(best)[0] > 0 else ""


def best_language(accept_language: str) -> str:
    weights = _weights(accept_language)
    wanted = (tag for tag in sorted(weights, key=lambda tag: -weights[tag]) if weights[tag] > 0)
    known = (tag.partition("-")[0] for tag in wanted if tag.partition("-")[0] in LANGUAGES)
    return next(known, _DEFAULT_LANGUAGE)


def _weights(header: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in header.lower().replace(" ", "").replace("\t", "").split(","):
        name, *parameters = item.split(";")
        try:
            weight = next((float(p[2:]) for p in parameters if p.startswith("q=")), 1.0)
        except ValueError:
            continue
        if name and 0 <= weight <= 1:
            weights[name] = max(weight, weights.get(name, 0))
    return weights
