"""A loopback server with faults."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, time.monotonic()))
        faults = self.server.faults.get(self.path, [])
        answer = faults.pop(0) if faults else self.server.files.get(self.path, 404)
        if answer == "stall":
            time.sleep(0.6)
            return
        if isinstance(answer, tuple):
            status, headers, body = answer
            self.send_response(status)
            for header in (headers | {"Content-Length": len(body)}).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)
            return
        body = b"" if isinstance(answer, int) else self.server.files[self.path] if answer == "cut" else answer
        self.send_response(answer if isinstance(answer, int) else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:300] if answer == "cut" else body)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.files = {}
        running.faults = {}
        running.requests = []
        running.url = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.02,), daemon=True).start()
        yield running
        running.shutdown()
