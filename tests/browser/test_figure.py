"""The figure's controls and downloads, and what the reports hold."""

import io
import itertools

import docx
import lxml.etree
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.datasets import scores_csv


def words(app):
    """Each line of text in the figure, with its place on the screen."""
    shown = app.page.locator("#figure-comparison svg:visible")
    return shown.evaluate(
        "svg => [svg, ...svg.querySelectorAll('text')].map(e => [e.textContent, e.getBoundingClientRect().toJSON()])"
    )


def save(app, key, kind):
    with app.page.expect_download(timeout=60_000) as saved:
        app.page.locator(f"#{kind}-{key}").click()
    assert saved.value.suggested_filename.endswith(f".{kind}")
    return saved.value.path().read_bytes()


def test_the_controls_change_the_figure_on_show_and_the_files_alike(app):
    figure = app.plot("comparison")
    app.page.get_by_text("Edit the figure").click()
    app.control("Tests shown").select_option("letters")
    expect(figure).not_to_contain_text("Difference")
    app.control("Bars").select_option("sd")
    expect(app.page.locator("#figure-comparison .explanation")).to_contain_text("± 1 standard deviation")
    app.control("Direction").select_option("sideways")
    app.control("Order").select_option("ascending")
    app.control("Greyscale").check()
    app.type("Width (cm)", "12.7")
    app.type("Height (cm)", "10.16")
    app.type("Title of the outcome", "Insects <b>left</b> $n$")
    expect(figure).to_contain_text("Insects <b>left</b> $n$")
    _, *lines = words(app)
    # tapply(InsectSprays$count, InsectSprays$spray, mean), from the lowest
    assert [text for text, _ in sorted(lines, key=lambda line: line[1]["y"]) if text.isupper()] == list("CEDABF")

    in_file = lxml.etree.fromstring(save(app, "comparison", "svg")).iter("{*}text")
    assert sorted(text.text for text in in_file) == sorted(text for text, _ in lines)
    assert b"/MediaBox [ 0 0 360 288 ]" in save(app, "comparison", "pdf")
    image = Image.open(io.BytesIO(save(app, "comparison", "png"))).convert("RGB")
    assert image.size == (1500, 1200)
    assert all(red == green == blue for _, (red, green, blue) in image.getcolors(2**24))

    app.type("Width (cm)", "2")
    expect(app.notice).to_contain_text("from 5 to 50 cm")
    expect(app.control("Width (cm)")).to_have_value("12.7")
    app.page.reload()
    expect(figure).to_contain_text("Insects <b>left</b> $n$")
    app.press("Reset the figure")
    expect(figure).to_contain_text("Difference 12.00")
    expect(app.control("Greyscale")).not_to_be_checked()


@pytest.mark.parametrize("width", [1366, 390])
def test_long_names_neither_collide_nor_leave_the_figure_and_stay_legible(app, width):
    app.page.set_viewport_size({"width": width, "height": 850})
    names = [f"Weekly follow-up calls from clinic {name}" for name in ("北京", "Київ", "القاهرة", *"ABCDE")]
    app.upload("clinics.csv", scores_csv(range(8), 2, range(6, 14), names))
    expect(app.plot("comparison")).to_contain_text("北京")
    (_, whole), *lines = words(app)
    assert whole["right"] <= width
    for _, box in lines:
        assert whole["left"] - 4 <= box["left"] < box["right"] <= whole["right"] + 1
        assert box["height"] >= 12
    for (first, a), (second, b) in itertools.combinations(lines, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert min(across, down) < 4, (first, second)


def test_a_plotly_figure_downloads_as_svg_and_prints_in_light_colours(app):
    app.page.evaluate("document.documentElement.dataset.bsTheme = 'dark'")
    app.tab("ANOVA and assumptions")
    app.page.get_by_text("More on normality").click()
    plot = app.plot("residuals")
    assert "Normal quantile" in "".join(lxml.etree.fromstring(save(app, "residuals", "svg")).itertext())
    paper = "plot => plot.layout.paper_bgcolor"
    on_screen = plot.evaluate(paper)
    printed = plot.evaluate(
        "plot => (dispatchEvent(new Event('beforeprint')), plot.querySelector('svg').style.cssText)"
    )
    assert "rgb(255, 255, 255)" in printed
    app.page.evaluate("dispatchEvent(new Event('afterprint'))")
    app.page.wait_for_function(
        "([plot, colour]) => plot.layout.paper_bgcolor === colour", arg=[plot.element_handle(), on_screen]
    )
    assert on_screen != "#ffffff"


def test_the_report_is_brief_until_more_is_ticked(app):
    def headings():
        paragraphs = docx.Document(io.BytesIO(app.download("Word")[1])).paragraphs
        return [paragraph.text for paragraph in paragraphs if paragraph.style.name == "Heading 1"]

    brief = headings()
    assert (brief[0], brief[-1]) == ("Data and method", "Citation")
    app.page.get_by_text("What the report holds").click()
    app.control("Pairwise tests").check()
    expect(app.page.locator("#section-pairwise[checked]")).to_be_attached()
    assert headings() == [*brief[:-1], "Pairwise tests", "Citation"]


def test_a_window_made_small_gets_the_figure_laid_out_for_it(app):
    app.upload("eight.csv", scores_csv(range(8), 1, 10))
    pictures = app.plot("comparison").locator("svg")
    expect(pictures).to_have_count(1)
    app.page.set_viewport_size({"width": 375, "height": 667})
    expect(pictures).to_have_count(2)
    expect(pictures.last).to_be_visible()
    app.page.reload()
    expect(app.banner).to_contain_text("eight.csv")
    expect(pictures).to_have_count(2)
