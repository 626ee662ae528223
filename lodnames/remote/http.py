"""What every request has in common. An address may hold a secret, so none is repeated whole."""

from importlib.metadata import version
from urllib.parse import urlsplit

import requests

from lodnames.errors import InputError


def checked_address(url: str, what: str) -> str:
    if "@" in url.partition("?")[0] or ("@" in url and not _is_web_address(url)):
        raise InputError(
            f"{what} must not hold a user or a password: a store's credentials come from "
            "LODNAMES_STORE_USER and LODNAMES_STORE_PASSWORD, or LODNAMES_STORE_TOKEN"
        )
    if not _is_web_address(url):
        raise InputError(f"{what} must be a URL that begins with http:// or https://")
    return url


def _is_web_address(url: str) -> bool:
    try:
        requests.Request("GET", url).prepare()
        return urlsplit(url).scheme in ("http", "https")
    except ValueError:
        return False


def shown(url: str) -> str:
    """Without its user, password and query."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"


def new_session(contact: str = "") -> requests.Session:
    session = requests.Session()
    operator = f" ({contact})" if contact else ""
    library = requests.utils.default_user_agent()
    session.headers["User-Agent"] = f"lodnames/{version('lodnames')}{operator} {library}"
    return session


def cause_of(error: Exception) -> str:
    """In our own words: those of requests quote addresses and headers."""
    match error:
        case requests.Timeout():
            return "it did not answer in time"
        case requests.exceptions.SSLError():
            return "no secure connection could be made, or its certificate is not trusted"
        case requests.exceptions.ProxyError():
            return "the proxy could not be reached"
        case requests.TooManyRedirects():
            return "it redirects without end"
        case requests.ConnectionError():
            return "it could not be reached, or the connection was lost"
    return "its reply was cut short or damaged"


def is_web_page(response: requests.Response) -> bool:
    return "html" in response.headers.get("Content-Type", "").lower()
