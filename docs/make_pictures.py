"""Makes the pictures of the README and the walkthrough, from the running explorer and synthetic data.

    python -m docs.make_pictures

It needs the "test" extra and Chromium.
"""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.conftest import App
from tests.support.server import serving
from tests.support.view import drag, wait_for_table, why
from tests.support.walkthrough import steps

FOLDER = Path(__file__).with_name("pictures")
WINDOW = {"width": 1280, "height": 760}


def screen(page: Page) -> Image.Image:
    page.evaluate("document.activeElement.shadowRoot && document.activeElement.blur()")
    page.wait_for_timeout(400)
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB").quantize(256, dither=Image.Dither.NONE)


def animation(app: App) -> None:
    """A drag of λ, another source, the reason for its best match, and the map."""
    page, frames = app.page, []
    wait_for_table(page)
    frames.append((screen(app.idle().page), 2200))
    for share in (0.65, 0.8, 0.92, 0.7, 0.45, 0.2, 0.05, 0.3, 0.5):
        drag(page, "λ", share)
        frames.append((screen(page), 220))
    page.mouse.up()
    app.idle().choose("Source", "Apricot lamb tagine")
    frames.append((screen(page), 2000))
    why(page).evaluate("panel => panel.scrollIntoView({block: 'center'})")
    frames.append((screen(page), 3000))
    app.go("Map").page.get_by_role("heading", name="Closest pairs").wait_for()
    frames.append((screen(app.idle(1500).page), 3000))
    images, times = zip(*frames, strict=True)
    images[0].save(FOLDER / "explorer.gif", save_all=True, append_images=images[1:], duration=times, loop=0)


if __name__ == "__main__":
    with serving() as (origin, _), sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

        def visit(path: str) -> App:
            app = App(browser.new_page(viewport=WINDOW), origin)
            app.page.set_default_timeout(120_000)
            app.page.goto(origin + path)
            return app.idle()

        app = visit("/")
        for name, quoted in steps(app, Path(scratch)):
            print(name, quoted)
            if name:
                app.page.wait_for_timeout(1000)
                screen(app.page).save(FOLDER / f"{name}.png", optimize=True)
        animation(visit("/similarity?network=synthetic-dishes&features=auto"))
