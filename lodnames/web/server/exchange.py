"""Read requests, negotiate the type and the language (RFC 9110, section 12), and make replies."""

from collections.abc import Iterable, Mapping
from hashlib import blake2b
from urllib.parse import urlencode

from msgspec import json
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from lodnames.authority.identifiers import DEFAULT_BASE, is_iri
from lodnames.messages import LANGUAGES
from lodnames.web.markup import Links, path_to_root
from lodnames.web.pages import Page
from lodnames.web.site import Site

HTML = "text/html"
FORM = "application/x-www-form-urlencoded"
VARY = {"Vary": "Accept, Accept-Language"}

_DEFAULT_LANGUAGE = "es"


def site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


def site_path(request: Request) -> str:
    """Return the path from the site's root, still percent-encoded."""
    return str(request.scope["site_path"])


def root_address(request: Request) -> str:
    """Return the address at which this client reaches the site."""
    address = f"{request.url.scheme}://{request.url.netloc}{request.scope['site_root']}"
    if not is_iri(address):
        raise HTTPException(400, "the Host header is not a valid host")
    return address


def public_root(request: Request) -> str:
    """Return the site's address for others to keep: that of its base, if the user gave one."""
    site = site_of(request)
    return (site.dataset.base != DEFAULT_BASE and site.addresses.root) or root_address(request)


async def parameters(request: Request) -> QueryParams:
    """Return the parameters of the query string, followed by those of a posted form."""
    if content_type(request) == FORM:
        # Starlette would read as Latin-1 the UTF-8 that `curl -d` leaves unescaped.
        posted = QueryParams((await request.body()).decode(errors="replace")).multi_items()
    else:
        async with request.form() as form:
            posted = [(name, text) for name, text in form.multi_items() if isinstance(text, str)]
    return QueryParams([*request.query_params.multi_items(), *posted])


def content_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


def accept_header(request: Request) -> str:
    return ",".join(request.headers.getlist("accept"))


def is_browser(request: Request) -> bool:
    return best_type(accept_header(request), ["text/plain", HTML]) == HTML


def links_for(request: Request) -> Links:
    """Choose the page's language. If the browser prefers another, every link keeps the choice."""
    usual = best_language(request.headers.get("accept-language", ""))
    asked = request.query_params.get("lang", "")
    language = asked if asked in LANGUAGES else usual
    kept = [pair for pair in request.query_params.multi_items() if pair[0] != "lang"]
    translations = tuple((other, "?" + urlencode([*kept, ("lang", other)])) for other in LANGUAGES)
    suffix = "" if language == usual else f"?lang={language}"
    return Links(language, path_to_root(site_path(request)), suffix, translations)


def links_at(request: Request, folder: str) -> Links:
    """Add the canonical addresses of a page that a static site would have too."""
    address = public_root(request) + folder
    suffixes = (
        (other, "" if other == _DEFAULT_LANGUAGE else f"?lang={other}") for other in LANGUAGES
    )
    canonical = tuple((other, address + suffix) for other, suffix in suffixes)
    return links_for(request)._replace(canonical=canonical)


def page_reply(request: Request, page: Page, status: int = 200) -> Response:
    links = links_for(request)
    return html_reply(request, site_of(request).render(page, links), links, status)


def html_reply(request: Request, body: bytes, links: Links, status: int = 200) -> Response:
    return reply(request, body, HTML, VARY | {"Content-Language": links.language}, status)


def json_reply(request: Request, value: object, status: int = 200) -> Response:
    return reply(request, json.encode(value), "application/json", status=status)


def reply(
    request: Request,
    body: bytes,
    media_type: str,
    headers: Mapping[str, str] = {},
    status: int = 200,
) -> Response:
    if status == 200 and request.method in ("GET", "HEAD"):
        headers = {**headers, **cache_headers(blake2b(body, digest_size=12).hexdigest())}
        if is_unchanged(request, headers):
            return Response(status_code=304, headers=headers)
    return Response(body, status, headers, media_type)


def cache_headers(digest: str) -> dict[str, str]:
    return {"ETag": f'"{digest}"', "Cache-Control": "no-cache"}


def is_unchanged(request: Request, headers: Mapping[str, str]) -> bool:
    cached = request.headers.get("if-none-match", "").split(",")
    return any(tag.strip().removeprefix("W/") in ("*", headers["ETag"]) for tag in cached)


def error_reply(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    headers = VARY | dict(error.headers or {})
    if not is_browser(request):
        reason = f"{error.detail}\n".encode(errors="backslashreplace")
        return PlainTextResponse(reason, error.status_code, headers)
    context = {"status": error.status_code, "reason": error.detail}
    response = page_reply(request, Page("error", context), error.status_code)
    response.headers.update(headers)
    return response


def best_type(accept: str, offered: Iterable[str]) -> str:
    """Return the type that the client prefers, or "" if it accepts none. The first wins a tie."""
    weights = _weights(accept) or {"*/*": 1.0}

    def preference(media_type: str) -> tuple[float, int]:
        ranges = (media_type, media_type.partition("/")[0] + "/*", "*/*")
        found = ((weights[r], -vagueness) for vagueness, r in enumerate(ranges) if r in weights)
        return next(found, (0.0, 0))

    best = max(offered, key=preference)
    return best if preference(best)[0] > 0 else ""


def best_language(accept_language: str) -> str:
    weights = _weights(accept_language)
    wanted = (tag for tag in sorted(weights, key=lambda tag: -weights[tag]) if weights[tag] > 0)
    known = (tag.partition("-")[0] for tag in wanted if tag.partition("-")[0] in LANGUAGES)
    return next(known, _DEFAULT_LANGUAGE)


def _weights(header: str) -> dict[str, float]:
    """Return the q value of each item in the header."""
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
