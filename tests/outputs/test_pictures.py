"""Whatever the PDF accepts, Word and the browser accept too."""

import base64
import datetime
import io
from pathlib import Path

import docx
import matplotlib
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link

from tests.outputs.test_own_content import adviser_pdf
from tests.support.desk import PLAN, page_texts
from valuation_core import UserError, pdf_pages
from valuation_core.outputs.html.pictures import read_picture
from valuation_core.outputs.word.writer import write_word

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="80">{}</svg>'


def saved(image, kind, **options):
    image.save(content := io.BytesIO(), kind, **options)
    return content.getvalue()


def in_word(content, tmp_path):
    """The picture that Word is given."""
    picture = read_picture(content)
    address = f"data:{picture.media_type};base64,{base64.b64encode(picture.content).decode()}"
    options = {"exhibits": [], "title": "A\x0bB", "accent": "#000000", "date": datetime.date.max}
    write_word(tmp_path / "a.docx", html=f'<p><img alt="x" src="{address}"></p>', **options)
    (part,) = docx.Document(tmp_path / "a.docx").part.package.image_parts
    return Image.open(io.BytesIO(part.blob)).convert("RGB")


@pytest.mark.parametrize(
    ("content", "color"),
    [
        (saved(Image.new("CMYK", (9, 9), (0, 255, 255, 0)), "JPEG"), (255, 0, 0)),
        (saved(Image.new("I;16", (9, 9), 32896), "PNG"), (128, 128, 128)),
        (saved(Image.new("RGB", (9, 9), "red"), "PNG", dpi=(0.01, 0.01)), (255, 0, 0)),
        (saved(Image.new("RGB", (9, 9), "red"), "TIFF"), (255, 0, 0)),
        (SVG.format('<rect width="99" height="50" fill="red"/>').encode(), (255, 0, 0)),
    ],
    ids=["CMYK", "16-bit", "no size", "TIFF", "SVG"],
)
def test_any_picture_reaches_word_in_its_own_color(content, color, tmp_path):
    assert in_word(content, tmp_path).getpixel((4, 4)) == pytest.approx(color, abs=3)


def test_a_photograph_is_the_right_way_up(tmp_path):
    photo, exif = Image.new("RGB", (80, 40), "white"), Image.Exif()
    photo.paste("black", (0, 0, 40, 40))
    exif[0x0112] = 6  # the camera was held so that the left of the file is the top
    upright = in_word(saved(photo, "JPEG", exif=exif), tmp_path)
    assert upright.size == (40, 80)
    assert upright.getpixel((20, 10)) < (9, 9, 9) < upright.getpixel((20, 70))


@pytest.mark.parametrize(
    "text",
    [
        '<text y="40" font-family="Arial">Example</text>',
        '<style>.a { font: bold 20px "Arial" }</style><text y="40" class="a">Example</text>',
        '<text y="40" style="font-family: \'Arial\', serif">Example</text>',
    ],
)
def test_a_logo_with_its_own_font_prints_with_a_warning_that_names_it(author, text):
    author.desk.put("params/tiny/logo.svg", SVG.format(text))
    author.desk.edit(PLAN, "tuition_indexes:", "firm: {logo: logo.svg}\ntuition_indexes:")
    author.live.forget({author.desk.root / PLAN})
    (warning,) = author.page("# Summary").warnings
    assert "params/tiny/logo.svg is printed in the report's font, in place of Arial" in warning
    assert "Example" in page_texts(author.pdf("# Summary").content)[0].replace(" ", "")


def test_an_image_may_have_spaces_in_its_name(author):
    author.desk.put("notebooks/Screen Shot (1).png", saved(Image.new("RGB", (9, 9)), "PNG"))
    assert 'alt="A map"' in author.html("# Summary", "![A map](Screen Shot (1).png)")


def test_a_name_in_another_script_is_blamed_on_the_params_until_a_font_is_added(author):
    name = "\u0531\u0580\u0561\u0574"  # Armenian
    author.desk.edit(PLAN, "tuition_indexes:", f"firm: {{name: {name}}}\ntuition_indexes:")
    author.live.forget({author.desk.root / PLAN})
    cells = "# Summary", "By **{eval}`v.plan.firm.name`**."
    with pytest.raises(UserError, match=r"^params/tiny .*templates/fonts/"):
        author.pdf(*cells)
    font = Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSerif.ttf")
    author.desk.put("templates/fonts/added.ttf", font.read_bytes())
    assert name in page_texts(author.pdf(*cells).content)[3]


def test_a_turned_page_is_appended_upright_and_a_missing_one_is_named(tmp_path):
    writer = PdfWriter(clone_from=io.BytesIO(adviser_pdf()))
    writer.pages[0].rotate(90)
    writer.add_annotation(0, Link(rect=(0, 0, 9, 9), target_page_index=1))
    writer.write(tmp_path / "a.pdf")
    appended = pdf_pages(tmp_path / "a.pdf", pages=1)
    assert [(page.width, page.height) for page in appended.pages] == [(792, 612)]
    assert len(PdfReader(io.BytesIO(base64.b64decode(appended.pdf))).pages) == 1
    with pytest.raises(UserError, match="has no page 3"):
        pdf_pages(tmp_path / "a.pdf", pages=[3])
    (tmp_path / "b.pdf").write_text("not one")
    with pytest.raises(UserError, match="cannot be read as a PDF"):
        pdf_pages(tmp_path / "b.pdf")
