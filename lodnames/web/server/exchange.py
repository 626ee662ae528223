"""Reading a request and making a reply, as every part of the server does."""

from collections.abc import Mapping
from hashlib import blake2b
from urllib.parse import urlencode

import orjson
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from lodnames.authority.identifiers import is_iri
from lodnames.messages import LANGUAGES
from lodnames.web.pages import Links, Page, way_up
from lodnames.web.server.negotiation import best_language, best_type
from lodnames.web.site import Site

HTML = "text/html"
FORM = "application/x-www-form-urlencoded"
VARY = {"Vary": "Accept, Accept-Language"}


def site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


def site_path(request: Request) -> str:
    """From the site's root, and still percent-encoded."""
    return str(request.scope["site_path"])


def root_address(request: Request) -> str:
    """The site's own, as this client reaches it."""
    address = f"{request.url.scheme}://{request.url.netloc}{request.scope['site_root']}"
    if not is_iri(address):
        raise HTTPException(400, "the Host header names no host")
    return address


async def parameters(request: Request) -> QueryParams:
    """Those of the address, and then those of a posted form."""
    if content_type(request) == FORM:
        # Starlette would read as Latin-1 the UTF-8 that `curl -d` leaves unescaped.
        posted = QueryParams((await request.body()).decode(errors="replace")).multi_items()
    else:
        async with request.form() as form:
            posted = [(name, text) for name, text in form.multi_items() if isinstance(text, str)]
    return QueryParams([*request.query_params.multi_items(), *posted])


def content_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


def accepted(request: Request) -> str:
    return ",".join(request.headers.getlist("accept"))


def is_browser(request: Request) -> bool:
    return best_type(accepted(request), ["text/plain", HTML]) == HTML


def links_for(request: Request) -> Links:
    """A language that the browser would not have asked for is carried on in every link."""
    usual = best_language(request.headers.get("accept-language", ""))
    asked = request.query_params.get("lang", "")
    language = asked if asked in LANGUAGES else usual
    kept = [pair for pair in request.query_params.multi_items() if pair[0] != "lang"]
    translations = tuple((other, "?" + urlencode([*kept, ("lang", other)])) for other in LANGUAGES)
    suffix = "" if language == usual else f"?lang={language}"
    return Links(language, way_up(site_path(request)), suffix, translations)


def page_reply(request: Request, page: Page, status: int = 200) -> Response:
    links = links_for(request)
    body = site_of(request).render(page, links)
    return reply(request, body, HTML, VARY | {"Content-Language": links.language}, status)


def json_reply(request: Request, value: object, status: int = 200) -> Response:
    return reply(request, orjson.dumps(value), "application/json", status=status)


def reply(
    request: Request,
    body: bytes,
    media_type: str,
    headers: Mapping[str, str] = {},
    status: int = 200,
) -> Response:
    if status == 200 and request.method in ("GET", "HEAD"):
        headers = {**headers, **validators(blake2b(body, digest_size=12).hexdigest())}
        if is_unchanged(request, headers):
            return Response(status_code=304, headers=headers)
    return Response(body, status, headers, media_type)


def validators(digest: str) -> dict[str, str]:
    return {"ETag": f'"{digest}"', "Cache-Control": "no-cache"}


def is_unchanged(request: Request, headers: Mapping[str, str]) -> bool:
    held = request.headers.get("if-none-match", "").split(",")
    return any(tag.strip().removeprefix("W/") in ("*", headers["ETag"]) for tag in held)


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
