from tests.support.desk import png, soup


def test_a_years_copy_comes_before_the_plans_which_comes_before_the_shared_one(author):
    desk = author.desk
    desk.put("notebooks/map.png", png("red"))
    desk.write("summary", "# Shared", "![A map](map.png)")

    def title():
        return soup(author.live.page().html).select_one("main .title").text

    assert "Edit notebooks/tiny/summary.ipynb." in desk.run("customize", "tiny", "summary").stdout
    desk.edit("notebooks/tiny/summary.ipynb", "Shared", "Plan")
    assert title() == "Plan"
    desk.run("customize", "tiny", "summary", "--year", "2030")
    desk.edit("notebooks/tiny/2030/summary.ipynb", "# Plan", "# Year")
    assert title() == "Year"


def test_customize_never_overwrites_a_copy(desk):
    desk.put("notebooks/tiny/summary.ipynb", "edited")
    done = desk.run("customize", "tiny", "summary")
    assert (done.returncode, (desk.root / "notebooks/tiny/summary.ipynb").read_text()) == (
        1,
        "edited",
    )
    assert "exists already" in done.stderr


def test_customize_suggests_the_nearest_section(desk):
    assert "Did you mean summary?" in desk.run("customize", "tiny", "sumary").stderr
