"""Decides what turns sideways, what starts a page, and what stays with the next block."""

from itertools import groupby, pairwise

from valuation_core.outputs.html.typeset import Block

# Lengths of prose in characters, with each block's spacing counted as one more line.
_LINE = 100
_LEAD_IN = 7 * _LINE
_ABOVE_A_PAGE = 9 * _LINE
_TOO_LITTLE_FOR_A_PAGE = 14 * _LINE


def paginate(chapters: list[list[Block]]) -> None:
    """Page breaks are taken out, and marked on the blocks that follow them."""
    pending: Block | None = None
    for blocks in chapters:
        chosen, turned = False, False
        for block in blocks:
            if block.kind == "break":
                pending = block
                continue
            if pending:
                block.classes.append("new-page")
                turned, chosen, pending = pending.sideways, chosen or pending.sideways, None
            block.sideways = block.sideways or (turned and block.kind != "pages")
        blocks[:] = [block for block in blocks if block.kind != "break"]
        _set_appended_pages_apart(blocks)
        if not chosen:
            _turn_neighbors(blocks)
        _hold_lead_ins(blocks)
    for before, after in pairwise(filter(None, chapters)):
        if before[-1].kind == "pages" or (before[-1].sideways and not after[0].sideways):
            after[0].classes.append("new-page")


def _set_appended_pages_apart(blocks: list[Block]) -> None:
    """The first shares the page of a section's heading and few lines, by being a little smaller."""
    for n, (before, block) in enumerate(pairwise(blocks), start=1):
        if block.kind == "pages" and not block.classes and _length(blocks[:n]) <= _ABOVE_A_PAGE:
            blocks[0].classes.append("new-page")
            block.classes.append("under-heading")
            for each in blocks[:n]:
                each.sideways = block.sideways
        elif "pages" in (before.kind, block.kind):
            block.classes.append("new-page")


def _hold_lead_ins(blocks: list[Block]) -> None:
    """A paragraph introduces the exhibit below it if it names it, or points to it, or is brief."""
    for block, exhibit in pairwise(blocks):
        if block.kind == "prose" and exhibit.kind != "prose" and not exhibit.is_heading:
            names = any(f'href="#{name}"' in block.html for name in exhibit.names)
            if names or block.text.endswith(":") or len(block.text) <= 2 * _LINE:
                block.classes.append("lead-in")


def _turn_neighbors(blocks: list[Block]) -> None:
    """Turn sideways the prose that belongs with a landscape table, or is too little for a page."""
    runs = [list(run) for _, run in groupby(blocks, key=lambda block: block.sideways)]
    if len(runs) == 1 or any(block.kind == "pages" for block in blocks):
        return
    for run, following in pairwise([*runs, []]):
        if run[0].sideways:
            continue
        start = _lead_in_start(run) if following else len(run)
        if _length(run[:start]) < _TOO_LITTLE_FOR_A_PAGE:
            start = 0
        lines = _length(run[start:]) / _LINE
        if following and following[0].spare_lines < lines <= following[0].spare_if_squeezed:
            following[0].classes.append("squeezed")
        elif following and lines > following[0].spare_lines:
            # They would not share the table's page, so a page turned for them would be bare.
            start = len(run) - (_length(run[-1:]) / _LINE <= following[0].spare_lines)
            start = len(run) if start and run[start - 1].is_heading else start
        for block in run[start:]:
            block.sideways = True


def _lead_in_start(run: list[Block]) -> int:
    """Where the heading and the few lines that introduce the next exhibit begin."""
    for start in reversed(range(len(run))):
        if _length(run[start:]) > _LEAD_IN:
            break
        if run[start].is_heading and not (start and run[start - 1].is_heading):
            return start
    return len(run) - 1 if _length(run[-1:]) <= _LEAD_IN / 2 else len(run)


def _length(blocks: list[Block]) -> float:
    return sum(
        len(block.text) + _LINE * (4 if block.kind == "h1" else 1)
        if block.is_prose
        else float("inf")
        for block in blocks
    )
