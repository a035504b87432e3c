from valuation_core.outputs.html.words import printed_words, speaking_styles


def test_a_page_is_read_block_by_block():
    html = """<html><head><title>Not printed</title><style>p {}</style></head><body>
    <h1><span>Section 1</span> <span>Assets</span></h1><!-- unseen -->
    <p>It is <strong>un</strong>funded,&nbsp;by
       $5.<span class="footnote">A note.</span><br>Next</p>
    <table><tr><th>Fund</th><td>(1)</td><td>2</td></tr><tr><td></td><td>3</td></tr></table>
    <div><svg><title>Alt</title><g><text>2030</text></g><text>$1m</text></svg></div>
    <p><img src="data:," alt="A logo"></p></body></html>"""
    assert printed_words(html) == [
        "Section 1 Assets",
        "It is unfunded, by $5. A note. Next",
        "Fund | (1) | 2",
        "3",
        "2030 $1m",
        "[A logo]",
    ]


def test_only_the_styles_that_add_or_hide_words_count():
    css = """p { color: red; justify-content: end } /* b { display: none } */
    @page { margin: 1in; @top-left { content: "a; b" string(plan); color: gray } }
    .note { display:none }"""
    assert speaking_styles(css) == ['@top-left content: "a; b" string(plan)', ".note display:none"]
