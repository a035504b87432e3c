"""Arranges prose and exhibits into numbered chapters, and resolves cross-references."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from html import unescape
from itertools import count, dropwhile
from string import ascii_uppercase
from urllib.parse import unquote

from valuation_core.errors import Problem, Problems, UserError, suggest
from valuation_core.inputs.params.report import current_name
from valuation_core.narrative.evaluated import Evaluation, Evaluations
from valuation_core.narrative.sections import Cell, Section
from valuation_core.outputs.html.images import Images
from valuation_core.outputs.html.inserts import pages_html
from valuation_core.outputs.html.numbering import Numbered
from valuation_core.outputs.html.pagination import paginate
from valuation_core.outputs.html.typeset import Block, typeset, with_attributes, with_classes
from valuation_core.outputs.type.setting import spare_lines

LETTER = "letter"
_APPENDIX = re.compile(r"^Appendix:\s*")
_REFERENCE = re.compile(r'<a href="#([^"]*)">(?:(</a>)|([^<]*)%s)?')
_LANDSCAPE = re.compile(r'<div class="shown"><[^>]*class="[^"]*\blandscape\b')


@dataclass
class Chapter:
    """What follows a `#` heading, or the letter. Its label is "Section 2" or "Appendix A"."""

    label: str
    blocks: list[Block] = field(default_factory=list)

    @property
    def is_letter(self) -> bool:
        return self.label == "the letter"


@dataclass(frozen=True)
class Composition:
    chapters: list[Chapter]
    warnings: list[Problem]


def compose(
    sections: Sequence[Section],
    evaluations: Evaluations,
    drawings: Sequence[tuple[Numbered, str]],
    images: Images,
) -> Composition:
    shown: defaultdict[str, list[Block]] = defaultdict(list)
    for each, html in drawings:
        shown[each.place] += _exhibit_blocks(each, html)
    warnings: list[Problem] = []
    chapters: list[Chapter] = []
    labels = {False: (f"Section {n}" for n in count(1)), True: _appendix_labels()}
    for section in sections:
        blocks = []
        for cell in section.cells:
            evaluation = evaluations.get(cell.place, Evaluation())
            warnings += _warnings(cell, evaluation)
            images.used.update(evaluation.files)
            blocks += _prose(section, cell, evaluation, images) + shown[cell.place]
        if first := next((block for block in blocks if block.kind != "break"), None):
            first.names.append(section.name)
            _file_under_chapters(section, blocks, chapters, labels)
    if len(chapters) == 1 and chapters[0].is_letter and sections[-1].name != LETTER:
        _require_title(chapters[0].blocks[-1])
    paginate([chapter.blocks for chapter in chapters])
    _number_formulas(chapters)
    _link(chapters)
    warnings += images.warnings
    for chapter in chapters:
        warnings += _skipped_levels(chapter)
        _finish(chapter)
    return Composition(sorted(chapters, key=lambda chapter: not chapter.is_letter), warnings)


def _exhibit_blocks(numbered: Numbered, html: str) -> list[Block]:
    exhibit, place = numbered.exhibit, numbered.place
    if exhibit.kind == "break":
        return [Block(place, "break", "", sideways=exhibit.landscape)]
    blocks = [
        Block(place, exhibit.kind, f'<div class="shown">{part}</div>', numbered.label)
        for part in (pages_html(exhibit) if exhibit.kind == "pages" else [html])
    ]
    for block in blocks:
        block.sideways = bool(_LANDSCAPE.match(block.html))
    blocks[0].names = [exhibit.id]
    if exhibit.kind == "table" and blocks[0].sideways:
        blocks[0].spare_lines = spare_lines(exhibit)
        blocks[0].spare_if_squeezed = spare_lines(exhibit, squeezed=True)
    return blocks


def _appendix_labels() -> Iterator[str]:
    return (f"Appendix {letter * times}" for times in count(1) for letter in ascii_uppercase)


def _prose(section: Section, cell: Cell, evaluation: Evaluation, images: Images) -> list[Block]:
    if cell.prose is None or evaluation.omitted:
        return []
    # A customized copy still finds the images of the notebook that it was copied from.
    root = images.workspace.notebooks
    folders = [folder for folder in section.path.parents if folder.is_relative_to(root)] or [root]
    embed = partial(images.in_prose, cell=cell, folders=folders)
    return list(typeset(cell, evaluation.texts, embed))


def _warnings(cell: Cell, evaluation: Evaluation) -> Iterator[Problem]:
    for figure in cell.prose.typed_figures if cell.prose else ():
        mend = f'Compute it, or if it is meant, write {{eval}}`"{figure}"`.'
        yield Problem(cell.place, f"{figure} is typed in, so it will be stale next year. {mend}")
    for amount in cell.prose.paired_dollars[:1] if cell.prose else ():
        message = f"JupyterLab takes the words from {amount} to the next $ for a formula."
        yield Problem(cell.place, f"{message} They print rightly, but write each as \\$.")
    if printed := evaluation.printed.strip():
        yield Problem(cell.place, f"printed this, which is left out: {printed.splitlines()[0]}")


def _file_under_chapters(
    section: Section,
    blocks: list[Block],
    chapters: list[Chapter],
    labels: Mapping[bool, Iterator[str]],
) -> None:
    if section.name == LETTER:
        if heading := next((block for block in blocks if block.kind == "h1"), None):
            raise UserError.at(heading.place, "the letter takes no # heading. Use ## or none.")
        chapters.append(Chapter("the letter", blocks))
        return
    if not chapters:
        blocks = list(dropwhile(lambda block: block.kind == "break", blocks))
        _require_title(blocks[0])
    for block in blocks:  # those before a heading continue the section before, or the letter
        if block.kind == "h1":
            chapters.append(Chapter(next(labels[bool(_APPENDIX.match(block.html))])))
            block.html, block.text = _APPENDIX.sub("", block.html), _APPENDIX.sub("", block.text)
        chapters[-1].blocks.append(block)


def _require_title(block: Block) -> None:
    if block.kind != "h1":
        raise UserError.at(block.place, "the first section must open with a '# Title' heading.")


def _number_formulas(chapters: list[Chapter]) -> None:
    """Every one that stands alone, as JupyterLab does."""
    blocks = (block for chapter in chapters for block in chapter.blocks)
    for n, block in enumerate((x for x in blocks if x.kind == "formula"), start=1):
        number = f'<span class="formula-number"> ({n})</span></p>'
        block.text, block.html = f"Equation {n}", block.html.replace("</p>", number)


def _link(chapters: list[Chapter]) -> None:
    """Give each named block an anchor, and point every cross-reference at one."""
    targets: defaultdict[str, list[tuple[str, Block]]] = defaultdict(list)
    anchors = (f"at-{n}" for n in count(1))
    for chapter in chapters:
        for block in chapter.blocks:
            if block.names or block.is_heading:
                block.anchor = next(anchors)
            label = block.text if block.is_numbered else chapter.label
            for name in dict.fromkeys(block.names):
                targets[name].append((label, block))
    problems = Problems()

    def link(match: re.Match[str], place: str) -> str:
        name = unquote(unescape(match[1]))
        same = (each for each in targets if current_name(each) == current_name(name))
        found = targets.get(name) or targets.get(next(same, name), [])
        if not found:
            problems.add(place, f"#{name} is not in this report. {suggest(name, sorted(targets))}")
            return ""
        if len(found) > 1:
            places = " and ".join(block.place for _, block in found)
            problems.add(
                place, f"#{name} names both {places}. Put another (label)= on the one meant."
            )
        label, target = found[0]
        if match[2]:
            return (
                f'<a class="reference" href="#{target.anchor}">{label.replace(" ", "&nbsp;")}</a>'
            )
        numbered = "" if match[3] is None else match[3].replace(" ", "&nbsp;") + label.split()[-1]
        return f'<a href="#{target.anchor}">{numbered}'

    for block in (block for chapter in chapters for block in chapter.blocks):
        if not block.is_exhibit:
            block.html = _REFERENCE.sub(partial(link, place=block.place), block.html)
    problems.raise_any()


def _skipped_levels(chapter: Chapter) -> Iterator[Problem]:
    last = 1
    for block in (block for block in chapter.blocks if block.is_heading):
        if (level := int(block.kind[1])) > last + 1:
            mend = f"Use {'#' * (last + 1)}, which screen readers expect."
            yield Problem(block.place, f"the heading {block.text!r} skips a level. {mend}")
        last = level


def _finish(chapter: Chapter) -> None:
    """Write out the headings, and mark each block with its anchor and its cell."""
    for block in chapter.blocks:
        if block.kind == "h1":
            label = f'<span class="label">{chapter.label}</span>'
            heading = f'<h1>{label} <span class="title">{block.html}</span></h1>'
            block.html = with_attributes(heading, data_title=f"{chapter.label}: {block.text}")
        elif block.is_heading:
            block.html = f"<{block.kind}>{block.html}</{block.kind}>"
        anchor = {"id": block.anchor} if block.anchor else {}
        block.html = with_classes(block.html, block.classes)
        block.html = with_attributes(block.html, data_source=block.place, **anchor)
