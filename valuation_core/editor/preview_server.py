"""Serves the previewed report on loopback, and tells the browser when it changes."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from secrets import token_hex

from valuation_core.editor.preview_views import PAGES, PDF, WEB, Page, view
from valuation_core.errors import UserError
from valuation_core.outputs.pdf.bitmaps import page_bitmap

_SHEET = re.compile(rf"{PAGES}/([1-9]\d{{0,3}})\.png")
_DPI = 144
_HTML = "text/html; charset=utf-8"


class PreviewServer(ThreadingHTTPServer):
    """Requests wait here for what the preview's own thread makes."""

    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.changed = threading.Condition()
        self.version = "busy"
        self._page: Page | None = None
        self._printed: Page | None = None
        self._waiting_for_pdf = 0

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"

    def show(self, page: Page | None) -> None:
        """With None, the report is out of date, and requests wait for the next."""
        with self.changed:
            self.version = token_hex(8) if page else "busy"
            self._page, self._printed = page, page if page and page.error else None
            self.changed.notify_all()

    def show_printed(self, printed: Page) -> None:
        with self.changed:
            self._printed = printed
            self.changed.notify_all()

    def wants_pdf(self, within: float) -> bool:
        """Whether a request needs the PDF, now or within some seconds."""
        with self.changed:
            return self.changed.wait_for(
                lambda: self._waiting_for_pdf > 0 and not self._printed, within
            )

    def current(self, printed: bool) -> tuple[Page, str]:
        """The report and its version, once they are ready."""
        with self.changed:
            self._waiting_for_pdf += printed
            self.changed.notify_all()
            while not (page := self._printed if printed else self._page):
                self.changed.wait()
            self._waiting_for_pdf -= printed
            return page, self.version


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def do_GET(self) -> None:
        with suppress(ConnectionError):
            # Another host name means that some web page has pointed its own name at this machine.
            if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
                self.send_error(HTTPStatus.FORBIDDEN)
            elif self.path == "/events":
                self._send_events()
            elif self.path in (WEB, PAGES, PDF):
                self._send_report()
            elif sheet := _SHEET.fullmatch(self.path):
                self._send_sheet(int(sheet[1]))
            else:
                self.send_error(HTTPStatus.NOT_FOUND)

    def _send_report(self) -> None:
        page, version = self.server.current(printed=self.path != WEB)
        if self.path == PDF and page.pdf:
            self._begin("application/pdf")
            self.wfile.write(page.pdf)
        else:  # an error must not be saved as if it were the PDF
            self._begin(_HTML, HTTPStatus.CONFLICT if self.path == PDF else HTTPStatus.OK)
            self.wfile.write(view(page, self.path, version).encode())

    def _send_sheet(self, number: int) -> None:
        pdf = self.server.current(printed=True)[0].pdf
        if picture := pdf and page_bitmap(pdf, number, _DPI):
            self._begin("image/png")
            self.wfile.write(picture)
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send_events(self) -> None:
        self._begin("text/event-stream")
        sent = ""
        while True:
            with self.server.changed:
                while self.server.version == sent:
                    self.server.changed.wait()
                sent = self.server.version
            self.wfile.write(f"data: {sent}\n\n".encode())

    def _begin(self, kind: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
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
