"""Make HTTP requests: check addresses, limit the rate, retry failures and cache replies.

An address may hold a secret, so no message repeats one whole.
"""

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

import msgspec
import requests

from lodnames.errors import InputError, OutputError, RemoteError
from lodnames.files import open_output

ATTEMPTS = 4  # for one request
FAILURES = 3  # After this many failed requests in a row, a service is not asked again.
LONGEST_WAIT = 300  # A service that asks for a pause of more seconds is not asked again either.
LARGEST_REPLY = 100_000_000  # bytes

T = TypeVar("T")

_CONTACT = re.compile(r"[^\s@]+@[^\s@]+\.\w|https?://\S")


def check_address(url: str, what: str) -> str:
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


def hide_secrets(url: str) -> str:
    """Remove the user, the password and the query from an address."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"


def new_session(contact: str = "") -> requests.Session:
    session = requests.Session()
    operator = f" ({contact})" if contact else ""
    library = requests.utils.default_user_agent()
    session.headers["User-Agent"] = f"lodnames/{version('lodnames')}{operator} {library}"
    return session


def describe_failure(error: Exception) -> str:
    """Describe a failure without the text of the exception, which quotes addresses and headers."""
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
    """Keep each good reply in a file, so that no request is made twice."""

    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{folder}: cannot hold the cache: {error.strerror}") from error
        self._folder = folder

    def get(self, url: str) -> bytes | None:
        """Return the stored reply, or None if its file is missing or damaged."""
        try:
            return gzip.decompress(self._path(url).read_bytes())
        except (OSError, EOFError, zlib.error):
            return None

    def put(self, url: str, reply: bytes) -> None:
        with open_output(self._path(url)) as stream:
            stream.write(gzip.compress(reply))

    def _path(self, url: str) -> Path:
        return self._folder / f"{sha256(url.encode()).hexdigest()[:32]}.json.gz"


class RequestPolicy(NamedTuple):
    contact: str  # the operator's e-mail address or URL
    rate: float = 1.0  # requests a second
    timeout: float = 30.0  # seconds

    def checked(self) -> "RequestPolicy":
        contact = self.contact.strip()
        if not (_CONTACT.search(contact) and contact.isascii() and contact.isprintable()):
            raise InputError(
                "the services need a contact address: give your e-mail address or a URL, "
                "in ASCII, with --contact or LODNAMES_CONTACT"
            )
        if not (self.rate >= 0.001 and 0 < self.timeout <= 3600):
            raise InputError("--rate must be 0.001 or more, and --timeout within 0 to 3600 seconds")
        return self._replace(contact=contact)


class TransientError(RemoteError):
    """A failure that may be temporary. `wait` is the pause asked for, in seconds."""

    def __init__(self, cause: str, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


class Client:
    """Request JSON from one service, at a limited rate and with retries."""

    def __init__(self, address: str, policy: RequestPolicy, cache: Cache) -> None:
        self.address = address
        self._policy, self._cache = policy, cache
        self._session = new_session(policy.contact)
        self._session.headers["Accept"] = "application/json"
        self._not_before = 0.0
        self._failures = 0
        self._given_up = ""  # the reason why the service is no longer asked

    def get(self, parameters: Mapping[str, str | int], read: Callable[[Any], T]) -> T:
        """Return the reply as `read` converts it. A reply is cached only if `read` accepts it."""
        url = self.address + ("&" if "?" in self.address else "?") + urlencode(parameters)
        if reply := self._cache.get(url):
            with suppress(RemoteError):
                answer, self._failures = _decode_reply(reply, read), 0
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
                answer = _decode_reply(reply, read)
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
        """Return the body, and the pause that the headers ask for in case the body is an error."""
        try:
            with self._session.get(url, timeout=self._policy.timeout, stream=True) as response:
                status, wait = response.status_code, _requested_pause(response.headers)
                if status in (408, 429) or status >= 500:
                    raise TransientError(f"it answered with status {status}", wait)
                if status != 200:
                    page = " and a web page" if is_web_page(response) else ""
                    raise RemoteError(f"it answered with status {status}{page}")
                return _read_body(response), wait
        except (requests.RequestException, ValueError) as error:  # A bad redirect is a ValueError.
            raise TransientError(describe_failure(error)) from error


def _read_body(response: requests.Response) -> bytes:
    body = bytearray()
    for chunk in response.iter_content(1 << 16):
        body += chunk
        if len(body) > LARGEST_REPLY:
            raise RemoteError(f"its reply is over {LARGEST_REPLY // 10**6} MB")
    return bytes(body)


def _requested_pause(headers: Mapping[str, str]) -> float:
    """Return the seconds to wait, from Retry-After or from VIAF's Ratelimit-Reset."""
    asked = (headers.get("Retry-After") or headers.get("Ratelimit-Reset") or "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", asked):
        return float(asked)
    with suppress(ValueError, OverflowError):
        if date := parsedate_tz(asked):
            return mktime_tz(date) - time.time()
    return 0.0


def _decode_reply(reply: bytes, read: Callable[[Any], T]) -> T:
    try:
        content = msgspec.json.decode(reply)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        sent = "a web page" if reply.lstrip().startswith(b"<") else "something else"
        raise TransientError(f"it sent {sent} where JSON was due") from error
    try:
        return read(content)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise TransientError("its reply is not in the form that we know") from error
