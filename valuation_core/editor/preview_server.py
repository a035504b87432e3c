"""Serves the one previewed page on loopback, and tells the browser when it changes."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from html import escape
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from secrets import token_hex

from valuation_core.errors import UserError

_ERROR = """<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Preview</title></head>
<body style="font: 16px/1.5 system-ui; max-width: 50em; margin: 4em auto; padding: 0 1em">
<h1>The report cannot be built</h1><pre style="white-space: pre-wrap">{}</pre></body></html>"""

_WARNINGS = """<details id="warnings" open style="position: fixed; inset: auto 0 0;
max-height: 30vh; overflow: auto; padding: .5em 1em; background: #fff4ce; font: 14px/1.5 system-ui">
<summary>Warnings</summary><pre style="white-space: pre-wrap; font: inherit">{}</pre></details>"""

# The figures are hidden from the moment they may be stale, including when the server has gone.
_SCRIPT = """<p id="veil" style="visibility: visible; position: fixed; inset: 40vh 0 auto;
text-align: center; font: 20px system-ui"></p>
<script data-version="{}">
const shown = document.currentScript.dataset.version, events = new EventSource("/events");
function veil(words) {{
  document.body.style.visibility = "hidden";
  document.getElementById("veil").textContent = words;
}}
events.onerror = () => veil("The preview has stopped.");
events.onmessage = (event) => {{
  if (event.data === "busy") veil("Updating...");
  else if (event.data !== shown) location.reload();
}};
</script>"""


@dataclass(frozen=True)
class Page:
    """The report, or the error that stands in its place."""

    html: str = ""
    error: str = ""
    warnings: tuple[str, ...] = ()


class PreviewServer(ThreadingHTTPServer):
    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.changed = threading.Condition()
        self.version, self.html = "busy", ""

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"

    def show(self, page: Page | None) -> None:
        """With None, the page is out of date, and requests wait for the next."""
        with self.changed:
            self.version = token_hex(8) if page else "busy"
            self.html = _dressed(page, self.version) if page else ""
            self.changed.notify_all()


def _dressed(page: Page, version: str) -> str:
    html = page.html or _ERROR.format(escape(page.error))
    warnings = _WARNINGS.format(escape("\n".join(page.warnings))) if page.warnings else ""
    return html.replace("</body>", f"{warnings}{_SCRIPT.format(version)}</body>", 1)


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def do_GET(self) -> None:
        # Another host name means that some web page has pointed its own name at this machine.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif self.path not in ("/", "/events"):
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            with suppress(ConnectionError):
                self._send_page() if self.path == "/" else self._send_events()

    def _send_page(self) -> None:
        with self.server.changed:
            html = self.server.changed.wait_for(lambda: self.server.html)
        self._begin("text/html; charset=utf-8")
        self.wfile.write(html.encode())

    def _send_events(self) -> None:
        self._begin("text/event-stream")
        sent = ""
        while True:
            with self.server.changed:
                while self.server.version == sent:
                    self.server.changed.wait()
                sent = self.server.version
            self.wfile.write(f"data: {sent}\n\n".encode())

    def _begin(self, kind: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", kind)
        self.send_header("Cache-Control", "no-store")
        self.end_headers()

    def log_message(self, format: str, *args: object) -> None:
        """Requests are not worth a line each."""


@contextmanager
def serving(port: int) -> Iterator[PreviewServer]:
    try:
        server = PreviewServer(port)
    except OSError as error:
        raise UserError.at(f"--port {port}", f"{error.strerror}. Choose another port.") from None
    with server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
