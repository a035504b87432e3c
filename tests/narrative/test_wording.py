"""The words follow the figures."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from pypdf import PdfReader

ROOT = Path(__file__).parents[2]


def test_a_plan_moved_into_surplus_says_so_everywhere(tmp_path):
    for name in ("params/kapt", "notebooks", "templates"):
        shutil.copytree(ROOT / name, tmp_path / name)
    params = tmp_path / "params/kapt/2021/valuation.yaml"
    text = params.read_text(encoding="utf-8")
    # The Commonwealth pays in $40 million.
    text = text.replace("market_value: 33,142,370", "market_value: 73,142,370")
    text = text.replace("Cash: 9,955,153", "Cash: 49,955,153")
    text = text.replace("  flows:\n", "  flows:\n    outside_contributions: 40,000,000\n", 1)
    params.write_text(text, encoding="utf-8")
    command = [Path(sys.executable).with_name("prepaid"), "report", "kapt", "2021"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

    pages = PdfReader(tmp_path / "reports/kapt/2021/kapt-2021.pdf").pages
    whole = " ".join(" ".join(page.extract_text() for page in pages).split())
    report = whole[: whole.index("This report is built from the figures printed in")]
    for claim in (
        "The plan has a surplus of $10.2 million and is 116.2% funded.",
        "the fund will pay every benefit",
        "It therefore has a surplus of $10.2 million",
        "The fund is projected to pay every benefit",
        "exceed the liability of $63.0 million by $10.2 million",
        "actuarial surplus was $10.2 million",
        "million from outside contributions",
    ):
        assert claim in report
    for stale in (
        "29.8 million",
        "33.7 million",
        "52.7%",
        "run out",
        "fall short",
        "close call",
        "would fall to the Commonwealth",
        "deficit paid in",
        "is depleted in",
    ):
        assert stale not in report
    # The only deficits left are last year's, and that with a year's interest.
    assert set(re.findall(r"deficit (?:of|was) \$([\d.]+)", report)) == {"34.0", "35.1"}
