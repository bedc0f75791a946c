"""Polite requests with time-outs and bounded retries."""

import gzip
import io
import re
import time
import zlib
from collections.abc import Callable
from email.utils import mktime_tz, parsedate_tz
from importlib import metadata

import requests
import urllib3

from seasonmemory.config.download import Download

_MAX_BYTES = 20 * 2**20  # a weekly report has about 12 kB
_LONGEST_WAIT = 60
_SLOWEST = 10_000  # bytes a second
Progress = Callable[[int], None]


class FetchError(Exception):
    """The address gave no usable answer."""


class TryLater(FetchError):
    """The server asks for a longer pause than is worth waiting out."""


def _retry_after(answer: requests.Response) -> float:
    """The seconds that the server asks us to wait, given as a number or a date."""
    asked = answer.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked[:9])
    until, now = (parsedate_tz(text) for text in (asked, answer.headers.get("Date", "")))
    if not until:
        return 0
    # Against the server's own clock, where it shows one.
    return mktime_tz(until) - (mktime_tz(now) if now else time.time())


def _tls_reason(error: Exception) -> str:
    found = re.search(r"\[SSL: \w+\] ([^(]+)", str(error))
    return f"{found[1].strip() if found else 'no reason given'}. Behind a proxy, set REQUESTS_CA_BUNDLE to its certificate"


def _is_timeout(error: BaseException | None) -> bool:
    """A time-out in the middle of an answer comes as a failed connection, with the time-out among its causes."""
    while error is not None:
        if isinstance(error, requests.Timeout | TimeoutError):
            return True
        error = error.__cause__ or error.__context__
    return False


class Client:
    def __init__(self, settings: Download) -> None:
        self.settings = settings
        self.session = requests.Session()
        self.session.headers["User-Agent"] = f"seasonmemory/{metadata.version('seasonmemory')}"
        self.session.headers["Accept-Encoding"] = "gzip"
        self.session.max_redirects = 10
        self._not_before = 0.0

    def get(self, url: str, size: int = 0, progress: Progress | None = None) -> bytes | None:
        """The content, or None if the server says that there is no such file.

        A large file needs its expected `size`, to be allowed the room and the time. `progress` is told the bytes so far.
        """
        for attempt in range(self.settings.retries + 1):
            time.sleep(max(0, self._not_before - time.monotonic()))
            wait = self.settings.pause
            try:
                with self.session.get(url, timeout=self.settings.timeout, stream=True) as answer:
                    if answer.status_code in (404, 410):
                        return None
                    if answer.status_code == 200:
                        return self._body(answer, size, progress)
                    problem = f"the server answered {answer.status_code} {answer.reason}"
                    if answer.status_code < 500 and answer.status_code not in (408, 429):
                        break
                    wait = max(wait * 2**attempt, _retry_after(answer))
                    if wait > _LONGEST_WAIT >= self.settings.pause * 2**attempt:
                        raise TryLater(
                            f"{url}: {problem}, and asks to be left alone for {wait / 60:.0f} minutes"
                        )
            except requests.exceptions.SSLError as error:
                problem = f"the secure (TLS) connection failed: {_tls_reason(error)}"
                break
            except requests.TooManyRedirects:
                problem = "the server redirects in a loop"
                break
            except requests.RequestException as error:
                problem = "no answer in time" if _is_timeout(error) else "the connection failed"
                if isinstance(error, requests.exceptions.ContentDecodingError):
                    problem = "the compressed answer is cut short or damaged"
                wait *= 2**attempt
            finally:
                self._not_before = time.monotonic() + max(min(wait, _LONGEST_WAIT), self.settings.pause)
        raise FetchError(f"{url}: {problem}")

    def _body(self, answer: requests.Response, size: int, progress: Progress | None) -> bytes:
        deadline = time.monotonic() + 2 * self.settings.timeout + size / _SLOWEST
        most_bytes = size + _MAX_BYTES
        body = bytearray()
        while chunk := _next_chunk(answer):
            body += chunk
            if progress:
                progress(len(body))
            if len(body) > most_bytes:
                raise FetchError(f"{answer.url}: the answer is too large for such a table")
            if time.monotonic() > deadline:
                raise requests.Timeout("timed out")
        is_packed = answer.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip")
        return _unpacked(bytes(body), answer.url, most_bytes) if is_packed else bytes(body)


def _unpacked(body: bytes, url: str, most_bytes: int) -> bytes:
    """Here and not in urllib3, which takes a stream that breaks off for a whole one."""
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(body)).read(most_bytes + 1)
    except (EOFError, OSError, zlib.error) as error:
        raise requests.exceptions.ContentDecodingError(error) from error
    if len(content) > most_bytes:
        raise FetchError(f"{url}: the answer is too large for such a table")
    return content


def _next_chunk(answer: requests.Response) -> bytes:
    """Whatever has arrived. Waiting for a full chunk would let a dripping server outlast the deadline."""
    try:
        return answer.raw.read1(2**16, decode_content=False)
    except urllib3.exceptions.HTTPError as error:
        raise requests.ConnectionError(error) from error
