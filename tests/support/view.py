"""Reads and drives the live view in Chromium, in the explorer or in a saved page. `page` is Playwright's."""

import numpy as np

VIEW = "document.querySelector('.smss-view')?.view"


def cells(page):
    """The scores that the heatmap is painted from."""
    page.wait_for_function(f"{VIEW}?.heatmap.scores")
    return np.array(page.evaluate(f"{VIEW}.heatmap.scores"))


def pixels(page):
    return page.locator(".smss-view canvas").evaluate("canvas => canvas.toDataURL()")


def axis(page):
    """The names of the heatmap's rows, from the top."""
    ticks = page.locator(".smss-view .ytick text")
    ticks.first.wait_for()
    return ticks.evaluate_all(
        "all => all.sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y)"
        ".map((tick) => tick.textContent)"
    )


def ranking(page):
    return page.get_by_role("list", name="Ranking").locator(".row")


def ranked(page, part="label"):
    """One part of each row: its label, value, mark or reason."""
    return ranking(page).locator(f".{part}").all_text_contents()


def pair_score(page):
    return page.locator(".smss-view .score")


def choose_rule(app, name):
    """Open the sidebar's fold if it is shut, and pick a rule."""
    fold = app.page.locator(".st-key-rule details")
    if not fold.evaluate("details => details.open"):
        fold.locator("summary").click()
    fold.get_by_role("radio", name=name, exact=True).click()
    return app.idle()


def add_example(app, name, counter=False):
    """Add an object to the question, by the buttons of its line in the Source box."""
    app.page.get_by_role("combobox", name="Source", exact=True).fill(name)
    option = app.page.get_by_role("option", name=name, exact=True)
    option.locator(f'[data-role="{"unlike" if counter else "like"}"]').click()
    app.page.locator(".st-key-chips").get_by_role("button", name=name[:20]).first.wait_for()
    return app.idle()


def search(app, words, offer="Search for these words"):
    app.page.get_by_role("combobox", name="Source", exact=True).fill(words)
    app.page.get_by_role("option", name=offer).click()


def only(app, field, **given):
    """Add a filter: a range with `least` or `most`, or a `value` that must be there or, with `test`, not."""
    page = app.page
    app.button("Only").click()
    box = page.get_by_role("combobox", name="whose")
    box.click()
    box.fill(field)
    page.get_by_role("option", name=field, exact=True).click()
    app.idle()
    if "value" in given:
        page.get_by_role("radio", name=given.get("test", "is"), exact=True).click()
        app.idle().choose("Value", given["value"])
    for end in given.keys() & {"least", "most"}:
        page.get_by_role("textbox", name=f"at {end}").fill(given[end])
    app.button("Apply").click()
    page.get_by_role("combobox", name="whose").wait_for(state="hidden")
    return app.idle()


def rank(app, heading):
    """Choose what is ranked."""
    app.page.get_by_role("combobox", name="What to rank").select_option(label=heading)
    app.page.get_by_role("heading", name=heading, exact=True).wait_for()
    return app.idle()


def download(app, label):
    """The path of the file that a button gives."""
    with app.page.expect_download() as made:
        app.button(label).click()
    return made.value.path()


def why(page):
    """The Why panel, scrolled into sight, which is when it is drawn."""
    panel = page.locator(".st-key-explanation")
    panel.evaluate("panel => panel.scrollIntoView({block: 'end'})")
    panel.locator(".smss-cards, .smss-bars").first.wait_for()
    return panel


def wait_for_table(page):
    page.locator('.smss-view[data-table="ready"]').wait_for()


def type_value(page, name, value):
    box = page.get_by_role("spinbutton", name=f"Value of {name}")
    box.fill(value)
    box.press("Enter")


def drag(page, name, share, steps=5):
    """Take a slider to a share of its length, and keep holding it. Returns its value."""
    slider = page.get_by_role("slider", name=name)
    box = slider.bounding_box()
    start = slider.evaluate("range => range.value / range.max")
    middle = box["y"] + box["height"] / 2
    if not page.evaluate(f"{VIEW}.sliders.held"):
        page.mouse.move(box["x"] + 8 + (box["width"] - 16) * start, middle)
        page.mouse.down()
    page.mouse.move(box["x"] + 8 + (box["width"] - 16) * share, middle, steps=steps)
    return float(slider.input_value())


def click_cell(page, row, column):
    side = len(cells(page))
    box = page.locator(".smss-view .nsewdrag").bounding_box()
    place = (box["x"] + box["width"] * (column + 0.5) / side, box["y"] + box["height"] * (row + 0.5) / side)
    page.mouse.move(*place)
    page.locator(".smss-view .hovertext").wait_for()
    page.mouse.click(*place)
