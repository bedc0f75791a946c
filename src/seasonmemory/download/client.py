"""Polite requests with time-outs and bounded retries."""

import time
from importlib import metadata

import requests
import urllib3

from seasonmemory.config.download import Download

_MAX_BYTES = 20 * 2**20  # a weekly report has about 12 kB
_LONGEST_WAIT = 60


class FetchError(Exception):
    """The address gave no usable answer."""


class Client:
    def __init__(self, settings: Download) -> None:
        self.settings = settings
        self.session = requests.Session()
        self.session.headers["User-Agent"] = f"seasonmemory/{metadata.version('seasonmemory')}"
        self._not_before = 0.0

    def get(self, url: str) -> bytes | None:
        """The content, or None if the server says that there is no such file."""
        for attempt in range(self.settings.retries + 1):
            time.sleep(max(0, self._not_before - time.monotonic()))
            wait = self.settings.pause
            try:
                with self.session.get(url, timeout=self.settings.timeout, stream=True) as answer:
                    if answer.status_code in (404, 410):
                        return None
                    if answer.status_code == 200:
                        return self._body(answer)
                    problem = f"the server answered {answer.status_code} {answer.reason}"
                    if answer.status_code < 500 and answer.status_code not in (408, 429):
                        break
                    asked = answer.headers.get("Retry-After", "")
                    wait = max(wait * 2**attempt, int(asked) if asked.isdecimal() else 0)
            except requests.RequestException as error:
                problem = "no answer in time" if "timed out" in str(error) else "the connection failed"
                wait *= 2**attempt
            finally:
                self._not_before = time.monotonic() + max(min(wait, _LONGEST_WAIT), self.settings.pause)
        raise FetchError(f"{url}: {problem}")

    def _body(self, answer: requests.Response) -> bytes:
        deadline, body = time.monotonic() + 2 * self.settings.timeout, bytearray()
        while chunk := _next_chunk(answer):
            body += chunk
            if len(body) > _MAX_BYTES:
                raise FetchError(f"{answer.url}: the answer is too large for such a table")
            if time.monotonic() > deadline:
                raise requests.Timeout("timed out")
        return bytes(body)


def _next_chunk(answer: requests.Response) -> bytes:
    """Whatever has arrived. Waiting for a full chunk would let a dripping server outlast the deadline."""
    try:
        return answer.raw.read1(2**16, decode_content=True)
    except urllib3.exceptions.HTTPError as error:
        raise requests.ConnectionError(error) from error
