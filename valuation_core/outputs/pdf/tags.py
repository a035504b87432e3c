"""Adds what PDF/UA-1 asks for and WeasyPrint leaves out."""

from typing import Any

import pydyf

_PRINTED = 4  # an annotation's flag


def finish_tags(document: Any, pdf: pydyf.PDF) -> None:
    for page in document.pages:
        for box in page._page_box.descendants():
            _scope_header(box)
            _describe_link(box)
    reached = _tag_links(pdf)
    _mark_running_heads(pdf, reached)


def _scope_header(box: Any) -> None:
    if box.element_tag == "th" and (element := getattr(box, "mark", None)):
        is_row = box.element.get("scope", "").startswith("row")
        element["A"]["Scope"] = "/Row" if is_row else "/Column"


def _describe_link(box: Any) -> None:
    if link := box.link_annotation:
        link["F"] = _PRINTED
        if text := " ".join("".join(box.element.itertext()).split()):
            link["Contents"] = pydyf.String(text)


def _resolved(pdf: pydyf.PDF, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def _tag_links(pdf: pydyf.PDF) -> set[bytes]:
    """Tag as a link whatever holds one, such as its bold words. Give every element in the tree."""
    reached: set[bytes] = set()
    pending = [_resolved(pdf, pdf.catalog["StructTreeRoot"])]
    while pending:
        element = pending.pop()
        for reference in (kid for kid in element["K"] if isinstance(kid, bytes)):
            reached.add(reference)
            if (child := _resolved(pdf, reference))["Type"] == "/OBJR":
                element["S"] = "/Link"
            else:
                pending.append(child)
    return reached


def _mark_running_heads(pdf: pydyf.PDF, reached: set[bytes]) -> None:
    """WeasyPrint leaves running heads out of the tree, but marks them as content all the same."""
    parents = _resolved(pdf, _resolved(pdf, pdf.catalog["StructTreeRoot"])["ParentTree"])["Nums"]
    for page, elements in zip(pdf.page_references, parents[1::2], strict=False):
        commands = _resolved(pdf, _resolved(pdf, page)["Contents"]).stream
        for position, command in enumerate(commands):
            mark = command.get("MCID") if isinstance(command, pydyf.Dictionary) else None
            if mark is not None and elements[mark] not in reached:
                commands[position - 1] = "/Artifact"
                commands[position] = pydyf.Dictionary({"Type": "/Pagination"})
                elements[mark] = "null"
