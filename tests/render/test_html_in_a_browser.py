from playwright.sync_api import sync_playwright

from symdsp.render import output
from tests.support import tool


def test_the_page_works_offline_on_a_phone_and_gives_hints(sheet_with_fewer_figures, tmp_path):
    chromium = tool("chromium")
    output.save(sheet_with_fewer_figures, tmp_path / "sheet.html")
    address = (tmp_path / "sheet.html").as_uri()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )
        page = browser.new_page(viewport={"width": 360, "height": 700})
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        assert [url for url in requests if not url.startswith("data:")] == [address]

        assert page.locator("script").count() == 0
        assert "<script>alert(1)</script>" in page.locator("h1").inner_text()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.evaluate(
            "[...document.images].every(image => image.naturalWidth > 0 && image.alt.length > 20)"
        )
        fraction = page.locator(".line mfrac").first
        top, bottom = (fraction.locator("> *").nth(k).bounding_box() for k in (0, 1))
        assert top["y"] + top["height"] <= bottom["y"] + 1

        problem = page.locator("#problem-3")

        def shown():
            return problem.locator(".step:visible").count(), problem.locator(".answer:visible").count()

        assert shown() == (2, 1)
        problem.get_by_text("One step at a time").click()
        assert shown() == (0, 0)
        problem.get_by_text("Show step 1").click()
        assert shown() == (1, 0)
        page.emulate_media(media="print")
        assert shown() == (2, 1)
        page.emulate_media(media="screen")
        problem.get_by_text("Show step 2").click()
        problem.get_by_text("Show the answer").click()
        assert shown() == (2, 1)
        browser.close()
