"""Formulas and callouts, comments, and markup from other tools."""

import json

import pytest

from tests.support.desk import page_texts, soup, words
from valuation_core.errors import UserError
from valuation_core.narrative.markdown import read_prose, walk, with_values
from valuation_core.outputs.html.formulas import formula_html


def formulas(source):
    tokens = walk(read_prose(source, "cell").tokens)
    return [token.content for token in tokens if token.type in ("math", "formula")]


@pytest.mark.parametrize(
    "source",
    [
        "$$v^n$$",
        "$$\nv^n\n$$ (discount)",
        "So\n$$\nv^n\n$$\nfollows.",
        "```{math}\n:label: discount\nv^n\n```",
        ":::{math}\nv^n\n:::",
        "It is $v^n$, or \\$5.",
        "It is {math}`v^n`.",
        ":::{note}\n$$v^n$$\n:::",
    ],
)
def test_each_spelling_of_a_formula_is_read(source):
    assert formulas(source) == ["v^n"]


@pytest.mark.parametrize(
    ("source", "paired"),
    [
        ("From $5 to $7.", ("$5",)),
        ("$5-$7", ("$5-$7",)),
        ('A fee of $5, or {eval}`"$7"`.', ("$5",)),
        ("Cost ($) and value ($)", ("$)",)),
        (r"From \$5 to \$7.", ()),
        ('{eval}`"$5"` to {eval}`"$7"`', ()),
        ("A fee of $5.\n\nAnother of $7.", ()),
    ],
)
def test_dollar_amounts_are_no_formula_and_are_noted_if_lab_would_think_so(source, paired):
    assert formulas(source) == []
    assert read_prose(source, "cell").paired_dollars == paired


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        (r"\newpage", "page_break()"),
        ("{{< pagebreak >}}", "page_break()"),
        ('<div style="page-break-after: always"></div>', "page_break()"),
        ("```{=latex}\n\\clearpage\n```", "page_break()"),
        ("::: {.landscape}\nx\n:::", "landscape=True"),
        (r"\includepdf{a.pdf}", "pdf_pages"),
        ("::: {.callout-note}\nx\n:::", ":::{note}"),
        ("> [!NOTE]\n> x", ":::{note}"),
        ("!!! warning\n    x", ":::{note}"),
        (".. note:: x", ":::{note}"),
        (":::{notte}\nx\n:::", "Did you mean note?"),
        ("It is `r liability`.", "{eval}`"),
        ("It is `{python} v.liability`.", "{eval}`"),
        ("It is {{ v.liability }}.", "{eval}`"),
        ("It is {f.liability}.", "{eval}`"),
        ("{% if x %}a{% endif %}", "only_if"),
        ("{# private #}", "<!--"),
        ("See @tbl-fees.", "[](#"),
        (r"See \@ref(tab:fees) or \ref{fees}.", "[](#"),
        ("See {numref}`fees`.", "[](#"),
        ("## Fees {#sec-fees}", "(its-id)="),
        ("![Map](map.png){width=50%}", "![What it shows]"),
        ("As shown [@smith2020].", "[^1]"),
        (r"\[ v^n \]", "$$"),
        (r"The rate \delta is", "$$"),
        ("$$ v^n", "$$"),
        (r"\textbf{x}", "**bold**"),
        ("```{r}\nx\n```", "code cell"),
        ("---\ntitle: Report\n---", "valuation.yaml"),
        ("Seen <!-- never closed", "-->"),
        (":::{note}\n\\newpage\n:::", "page_break()"),
    ],
)
def test_markup_from_other_tools_is_refused_with_the_right_spelling(source, advice):
    with pytest.raises(UserError) as error:
        read_prose(source, "cell 3")
    assert str(error.value).startswith("cell 3  ")
    assert advice in str(error.value)


@pytest.mark.parametrize(
    "source",
    [
        r"Read from S:\Actuarial Files\census.csv.",
        "Write to actuary@sec-fund.example.",
        r"A set {a, b}, a note \[1\], and `\newpage` or `{{ x }}` as code.",
        "{eval}`f'{v.year}'` and {eval}`{'a': 1}['a']`",
        r"\{\{ meant \}\} and \\newpage",
        r"$\delta = \ln(1 + i)$",
    ],
)
def test_ordinary_text_is_not_taken_for_markup(source):
    assert read_prose(source, "cell").tokens


@pytest.mark.parametrize(
    ("latex", "message"),
    [(r"\fraq{1}{2}", r"\fraq is not a command"), ("x^{2", "braces"), (r"\left( x", "LaTeX")],
)
def test_a_faulty_formula_is_refused(latex, message):
    with pytest.raises(UserError) as error:
        formula_html(latex, "cell", displayed=True)
    assert message in str(error.value)


@pytest.mark.parametrize(
    "source",
    [
        "<!-- secret -->\n\nSeen.",
        "Seen<!-- secret {eval}`1 / 0` -->.",
        "Seen.<!-- secret\n\nand a secret -->",
        "% secret\n\nSeen.",
        "```{note}\nSeen.<!-- secret -->\n```",
    ],
)
def test_a_comment_is_in_neither_the_page_nor_the_notebook(source):
    assert "secret" not in json.dumps([each.as_dict() for each in read_prose(source, "").tokens])
    assert "secret" not in with_values(source, {})
    assert "Seen." in with_values(source, {})


def test_formulas_callouts_and_breaks_are_printed(author):
    cells = (
        "# Summary",
        "With $v = 1/(1+i)$, as in [](#annuity):\n\n"
        "$$\\ddot a_{\\angl n} = \\frac{1-v^n}{d}$$ (annuity)",
        ":::{warning} In {eval}`year`\nThe fund is **short**.\n\n- By a little\n:::",
        "From $5 to $7, for non\u2011resident\x0bstudents\x01.",
        '+++ {"page-break": true}\n\nUnit\n: A year of tuition.',
    )
    page = author.page(*cells)
    main = soup(page.html).main
    assert main.img["alt"] == "v = 1/(1+i)"
    assert (
        words(main.select_one(".callout.warning").text) == "In 2030 The fund is short. By a little"
    )
    assert main.select_one(".unbroken").text == "non-resident"
    assert any(r"from $5 to the next $ for a formula" in each for each in page.warnings)
    first, second = page_texts(author.pdf(*cells).content)[3:]
    assert "Equation 1 on page 4" in first and "(1)" in first and "frac" not in first
    assert "for non-resident students." in first
    assert "Unit A year of tuition." in second
