"""Which cell shows each exhibit, as the last build recorded it."""

from valuation_core.inputs.settings import Settings
from valuation_core.outputs.tree import parse_html


def exhibit_places(settings: Settings) -> dict[str, str]:
    """By the text with which the exhibit opens in Word: its caption, or its first headline."""
    plan, year = settings.plan_id, settings.year
    page = settings.workspace.reports(plan, year) / f"{plan}-{year}.html"
    if not page.is_file():
        return {}
    body = page.read_text("utf-8").partition("</head>")[2]
    places = {}
    for block in parse_html(body).iterfind(".//*[@data-source]"):
        for each in block.iter() if ", cell " in block.attrib["data-source"] else ():
            if each.get("class") in ("exhibit-title", "tile-label"):
                label = each.findtext("span[@class='exhibit-label']", "")
                title = "".join(each.itertext()).removeprefix(label)
                caption = f"{label}. {title}" if label else title
                places[" ".join(caption.split())] = block.attrib["data-source"]
                break
    return places
