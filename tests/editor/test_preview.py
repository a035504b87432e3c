"""What the preview reruns, and what it serves. test_browser.py watches it refresh."""

import http.client
import threading

from tests.support.desk import ASSETS, VALUATION, Code
from valuation_core.editor.preview_server import Page, serving


def test_a_change_reruns_only_what_it_affects_and_in_the_same_kernel(author):
    desk, log = author.desk, author.desk.root / "runs"

    def logged(name):
        return Code(
            f"import os; print({name!r}, os.getpid(), file=open({str(log)!r}, 'a'), flush=True)"
        )

    def runs():
        return [line.split() for line in log.read_text().splitlines()]

    desk.write("letter", logged("letter"))
    author.html("# Summary", logged("summary"), f"First {ASSETS}.")
    assert "Second $700,000." in author.html("# Summary", logged("summary"), f"Second {ASSETS}.")
    assert [name for name, _ in runs()] == ["letter", "summary"]
    author.html("# Summary", logged("summary"), f"{ASSETS} in {{eval}}`year`.")
    assert [name for name, _ in runs()[2:]] == ["summary"]
    desk.edit(VALUATION, "700,000", "710,000")
    author.live.forget({desk.root / VALUATION})
    assert "$710,000 in 2030." in author.live.page().html
    assert [name for name, _ in runs()[3:]] == ["letter", "summary"]
    assert len({kernel for _, kernel in runs()}) == 1


def test_a_notebook_imports_a_module_beside_it_and_sees_it_change(author):
    for word in ("first", "second"):
        author.desk.put("notebooks/wording.py", f"WORD = {word!r}")
        author.live.forget({author.desk.root / "notebooks/wording.py"})
        assert f"The {word}." in author.html(
            "# Summary", Code("import wording"), "The {eval}`wording.WORD`."
        )


def get(server, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.server_port)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def test_the_server_gives_only_the_report_and_only_to_this_machine():
    with serving(0) as server:
        server.show(Page("<body>figures</body>"))
        assert server.server_address[0] == "127.0.0.1"
        assert "figures" in get(server, "/")[1]
        for path in ("/params/tiny/2030/census.csv", "/../pyproject.toml", "/pyproject.toml"):
            assert get(server, path)[0] == 404
        assert get(server, "/", Host="example.org")[0] == 403


def test_a_request_during_a_rebuild_waits_for_the_new_page():
    with serving(0) as server:
        server.show(Page("<body>stale</body>"))
        server.show(None)
        threading.Timer(0.2, server.show, [Page("<body>fresh</body>")]).start()
        assert get(server, "/")[1].startswith("<body>fresh")
