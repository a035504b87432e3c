"""The quick parser gives the tree that WeasyPrint's own would."""

import tinyhtml5

from valuation_core.outputs.tree import parse_html

UNTIDY = """<p class="a  b" hidden>x &amp; y&nbsp;<b>z<i>w</b>v</i><table><td>1<td>2</table>
<pre>\nkept\r\n</pre><svg viewBox="0 0 1 1" xmlns:xlink="u"><clipPath/>
<use xlink:href="#a" xml:space="preserve"/></svg><math><mi>x</mi></math>"""


def shape(root):
    return [(each.tag, each.attrib, each.text, each.tail, len(each)) for each in root.iter()]


def test_untidy_markup_and_a_whole_report_parse_alike(finished):
    body = finished[0].output(".html").read_text("utf-8").partition("</head>")[2]
    for html in (UNTIDY, body):
        assert shape(parse_html(html)) == shape(
            tinyhtml5.parse(html, namespace_html_elements=False)
        )
