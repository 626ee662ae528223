"""What every request has in common. An address may hold a secret, so none is repeated whole."""

import gzip
import os
import re
import time
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlencode, urlsplit

import orjson
import requests

from lodnames.errors import InputError, OutputError, RemoteError
from lodnames.files import open_output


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


def default_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lodnames"


class Cache:
    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{folder}: cannot hold the cache: {error.strerror}") from error
        self._folder = folder

    def get(self, url: str) -> bytes | None:
        """A damaged file counts as absent."""
        try:
            return gzip.decompress(self._path(url).read_bytes())
        except (OSError, EOFError, zlib.error):
            return None

    def put(self, url: str, reply: bytes) -> None:
        with open_output(self._path(url)) as stream:
            stream.write(gzip.compress(reply))

    def _path(self, url: str) -> Path:
        return self._folder / f"{sha256(url.encode()).hexdigest()[:32]}.json.gz"


ATTEMPTS = 4  # at one request
FAILURES = 3  # requests in a row, after which the service is left alone
LONGEST_WAIT = 300  # seconds; a service that asks for more is left alone too
LARGEST_REPLY = 100_000_000  # bytes

T = TypeVar("T")

_CONTACT = re.compile(r"[^\s@]+@[^\s@]+\.\w|https?://\S")


class RequestPolicy(NamedTuple):
    contact: str  # the operator's
    rate: float = 1.0  # requests a second
    timeout: float = 30.0  # seconds

    def checked(self) -> "RequestPolicy":
        contact = self.contact.strip()
        if not (_CONTACT.search(contact) and contact.isascii() and contact.isprintable()):
            raise InputError(
                "the services want to know whom to write to: give your e-mail address or a URL, "
                "in ASCII, with --contact or LODNAMES_CONTACT"
            )
        if not (self.rate >= 0.001 and 0 < self.timeout <= 3600):
            raise InputError("--rate must be 0.001 or more, and --timeout within 0 to 3600 seconds")
        return self._replace(contact=contact)


class TransientError(RemoteError):
    """A failure that may pass. `wait` is how many seconds the service asked us to stay away."""

    def __init__(self, cause: str, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


class Client:
    def __init__(self, address: str, policy: RequestPolicy, cache: Cache) -> None:
        self.address = address
        self._policy, self._cache = policy, cache
        self._session = new_session(policy.contact)
        self._session.headers["Accept"] = "application/json"
        self._not_before = 0.0
        self._failures = 0
        self._given_up = ""  # why

    def get(self, parameters: Mapping[str, str | int], read: Callable[[Any], T]) -> T:
        """What `read` makes of the reply. Only a reply that it can read is cached."""
        url = self.address + ("&" if "?" in self.address else "?") + urlencode(parameters)
        if reply := self._cache.get(url):
            with suppress(RemoteError):
                answer, self._failures = _understood(reply, read), 0
                return answer
        if self._given_up:
            raise RemoteError(self._given_up)
        try:
            answer, self._failures = self._get_with_retries(url, read), 0
        except RemoteError as error:
            self._failures += 1
            if self._failures >= FAILURES:
                self._given_up = str(error)
            raise
        return answer

    def _get_with_retries(self, url: str, read: Callable[[Any], T]) -> T:
        interval = 1 / self._policy.rate
        for attempt in range(ATTEMPTS):
            time.sleep(max(0.0, self._not_before - time.monotonic()))
            self._not_before = time.monotonic() + interval
            wait = 0.0
            try:
                reply, wait = self._fetch(url)
                answer = _understood(reply, read)
            except TransientError as error:
                cause, wait = str(error), max(wait, error.wait)
                if wait > LONGEST_WAIT:
                    self._given_up = f"{cause}, and it asks for a pause of {wait:,.0f} seconds"
                    raise RemoteError(self._given_up) from error
                self._not_before = time.monotonic() + max(wait, interval * 2**attempt)
            else:
                self._cache.put(url, reply)
                return answer
        raise RemoteError(cause)

    def _fetch(self, url: str) -> tuple[bytes, float]:
        """The reply, and the pause that its headers ask for should it turn out to be an error."""
        try:
            with self._session.get(url, timeout=self._policy.timeout, stream=True) as response:
                status, wait = response.status_code, _pause(response.headers)
                if status in (408, 429) or status >= 500:
                    raise TransientError(f"it answered with status {status}", wait)
                if status != 200:
                    page = " and a web page" if is_web_page(response) else ""
                    raise RemoteError(f"it answered with status {status}{page}")
                return _body(response), wait
        except (requests.RequestException, ValueError) as error:  # a bad redirect is a ValueError
            raise TransientError(cause_of(error)) from error


def _body(response: requests.Response) -> bytes:
    body = bytearray()
    for chunk in response.iter_content(1 << 16):
        body += chunk
        if len(body) > LARGEST_REPLY:
            raise RemoteError(f"its reply is over {LARGEST_REPLY // 10**6} MB")
    return bytes(body)


def _pause(headers: Mapping[str, str]) -> float:
    """Retry-After is seconds or a date. VIAF sends Ratelimit-Reset instead."""
    asked = (headers.get("Retry-After") or headers.get("Ratelimit-Reset") or "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", asked):
        return float(asked)
    with suppress(ValueError, OverflowError):
        if date := parsedate_tz(asked):
            return mktime_tz(date) - time.time()
    return 0.0


def _understood(reply: bytes, read: Callable[[Any], T]) -> T:
    try:
        return read(orjson.loads(reply))
    except orjson.JSONDecodeError as error:
        sent = "a web page" if reply.lstrip().startswith(b"<") else "something else"
        raise TransientError(f"it sent {sent} where JSON was due") from error
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise TransientError("its reply is not in the form that we know") from error
