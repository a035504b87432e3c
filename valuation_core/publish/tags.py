"""Adds what PDF/UA-1 asks for and WeasyPrint leaves out."""

from typing import Any

import pydyf


def finish_tags(document: Any, pdf: pydyf.PDF) -> None:
    """Give header cells a scope, and links a description."""
    for page in document.pages:
        for box in page._page_box.descendants():
            if box.element_tag == "th" and (mark := getattr(box, "mark", None)):
                is_row = box.element.get("scope", "").startswith("row")
                mark["A"]["Scope"] = "/Row" if is_row else "/Column"
            if link := box.link_annotation:
                link["Contents"] = pydyf.String(" ".join("".join(box.element.itertext()).split()))
