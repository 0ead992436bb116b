import re
from pathlib import Path

import pytest

import smss_core as smss

expect = pytest.importorskip("playwright.sync_api").expect

INPUTS = Path(__file__).parents[1] / "inputs"
LOANS = "Reader,Book,Shop,Rating,Days\nAna,Emma,Ink,5,30\nAna,Kim,Ink,2,7\nBo,Emma,Nib,4,14\nCy,Kim,Ink,1,3\n"
LOANS_RECIPE = """version = 1
[[links]]
table = "loans.csv"
source = { type = "Reader", id = "Reader" }
target = { type = "Book", id = "Book" }
weight = "Rating"
"""


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def type_in(app, label, words):
    box = app.page.get_by_role("textbox", name=label, exact=True)
    box.fill(words)
    box.press("Enter")
    app.idle()


def expect_size(app, words):
    expect(app.page.locator(".st-key-import-schema").get_by_text(words)).to_be_visible()


def reload(app):
    app.idle().page.reload()
    return app.idle()


def downloaded(app, label):
    with app.page.expect_download() as download:
        app.button(label).click()
    return Path(download.value.path()).read_bytes()


def test_imdb_from_upload_to_the_nearest_film(visit, toy_server, real_data):
    app = visit(toy_server, "/import").upload(real_data / "imdb" / "movie_metadata.csv")
    expect(app.page.get_by_text("Result: movie_metadata")).to_be_visible()
    columns = app.page.get_by_test_id("stMultiSelect").filter(has_text="Link each row to the columns")
    columns.get_by_role("button", name=re.compile("Clear")).click()
    app.idle()
    for column in (
        "director_name",
        "actor_1_name",
        "actor_2_name",
        "actor_3_name",
        "genres",
        "plot_keywords",
    ):
        columns.get_by_role("combobox").fill(column)
        app.page.get_by_role("option", name=column, exact=True).click()
        expect(app.page.get_by_label(f"Type of {column.replace('_', ' ')}")).to_be_attached()
        app.idle()
    app.page.keyboard.press("Escape")
    expect(app.page.get_by_text(f"{4919 + 2398 + 6255 + 26 + 8086:,} objects")).to_be_visible()
    app.button("Use this network").click()
    app.expect_query(network="upload").go("Similarity")
    source = app.page.get_by_role("combobox", name=re.compile(r"Source$"))
    source.fill("Inception")
    app.page.get_by_role("option", name="Inception").first.click()
    app.expect_query(source="http://www.imdb.com/title/tt1375666/?ref_=fn_tt_tt_1")
    ranking = app.page.get_by_role("list", name="Ranking").get_by_role("button")
    expect(ranking.first).to_contain_text("The Dark Knight Rises")


def test_a_question_is_answered_in_the_form_and_its_recipe_works_again(visit, toy_server):
    files = {"pa.txt": "0 0\n1 0\n1 1", "ps.txt": "0 0\n1 0"}
    app = visit(toy_server).upload(*(file(*item) for item in files.items()))
    expect(app.page.get_by_text("Which types of object")).to_be_visible()
    assert app.query["network"] == "toy"
    app.page.get_by_role("link", name="Check or correct the import").click()
    type_in(app, "Target type", "<b>Author</b>")
    app.page.get_by_role("tab", name="Type names").click()
    type_in(app, "Rename P", "Paper")
    app.page.get_by_role("tab", name="Recipe").click()
    recipe = smss.File("recipe.toml", downloaded(app, "Download the recipe"))
    again = smss.load(recipe, [smss.File(name, text.encode()) for name, text in files.items()])
    assert again.counts == {"Paper": 2, "<b>Author</b>": 2, "S": 1}
    app.button("Use this network").click()
    app.expect_query(network="upload").page.get_by_role("button", name="Export").click()
    assert smss.load(downloaded(app, "GraphML")).counts == again.counts


def test_a_failed_import_and_a_recipe_that_names_a_server_path_change_nothing(visit, toy_server):
    app = visit(toy_server, "/import").upload(file("empty.csv", "\n"))
    expect(app.page.get_by_role("alert")).to_contain_text("is empty")
    expect(app.button("Use this network")).to_be_disabled()
    path = (INPUTS / "repeated-links.csv").as_posix()
    recipe = (
        f'version = 1\n[[links]]\ntable = "{path}"\nsource = {{type="A", id=2}}\ntarget = {{type="B", id=4}}'
    )
    app.upload(file("recipe.toml", recipe), file("a.csv", "x,y\n1,2"), file("b.csv", "x,y\n1,2"))
    expect(app.page.get_by_role("alert")).to_contain_text("not one of those given")
    assert app.query["network"] == "toy"
    expect(visit(toy_server, "/import").page.get_by_text("Result: toy")).to_be_visible()


def test_markup_in_headings_and_file_names_stays_text(visit, toy_server):
    picture = f"![x]({toy_server}/x.png)"
    table = f"Title,{picture},<b>tags</b>\n<b>Up</b>,a;b,c;d\nCars,a,c\n"
    app = visit(toy_server, "/import").upload(file("**bold** $a_b$.csv", table))
    expect(app.page.get_by_text("Result: **bold** $a_b$")).to_be_visible()
    for words in (f'"{picture}", "<b>tags</b>"', '"<b>Up</b>" – Tag "c"'):
        expect(app.page.get_by_role("listitem").filter(has_text=words).first).to_be_visible()
    for tab in ("Type names", "Reading the file", "Recipe"):
        app.page.get_by_role("tab", name=tab).click()
    assert app.page.get_by_test_id("stMain").locator("img, b, .katex").count() == 0


def test_encoding_role_and_recipe_text_can_be_corrected(visit, toy_server):
    table = file("a.csv", "") | {"buffer": "Title,Author\nМорж,Иван\nЁж,Иван".encode("cp1251")}
    app = visit(toy_server, "/import").upload(table)
    expect(app.page.get_by_role("alert")).to_contain_text("Which encoding")
    expect(app.page.get_by_role("alert")).not_to_contain_text("--")
    app.choose("Encoding", "cp1251")
    expect(app.page.get_by_text("3 objects, 2 links")).to_be_visible()
    app.page.get_by_role("tab", name="Columns").click()
    app.page.get_by_role("radio", name="Not used").click()
    expect(app.page.get_by_role("alert")).to_contain_text("No table is used yet")
    app.page.get_by_role("radio", name="Links").click()
    app.idle().page.get_by_role("tab", name="Recipe").click()
    box = app.page.get_by_role("textbox", name="Recipe")
    box.fill(box.input_value() + 'where = { Title = "Морж" }')
    app.button("Apply the text").click()
    expect(app.page.get_by_text("2 objects, 1 link")).to_be_visible()


def loans(visit, server):
    return visit(server, "/import").upload(file("loans.csv", LOANS), file("recipe.toml", LOANS_RECIPE))


def test_a_weight_is_seen_chosen_and_cleared_and_a_type_follows_its_column(visit, toy_server):
    app = loans(visit, toy_server)
    first = app.page.get_by_role("listitem").filter(has_text='Reader "Ana"').first
    expect(first).to_have_text('Reader "Ana" – Book "Emma", weight 5')
    app.choose("Weight", "Days")
    expect(first).to_have_text('Reader "Ana" – Book "Emma", weight 30')
    app.choose("Weight", "No weights")
    expect(first).to_have_text('Reader "Ana" – Book "Emma"')
    app.choose(re.compile("Target$"), "Shop")
    expect(first).to_have_text('Reader "Ana" – Shop "Ink"')
    app.button("Link two more columns").click()
    expect_size(app, "7 objects, 7 links")
    app.idle().button("Remove").first.click()
    expect_size(app, "5 objects, 4 links")
    app.idle().button("Undo").click()
    expect_size(app, "7 objects, 7 links")


def test_corrections_outlive_a_failed_upload_and_a_reload_and_keep_the_settings(visit, toy_server):
    app = loans(visit, toy_server)
    app.button("Use this network").click()
    app.expect_query(network="upload").page.goto(f"{app.page.url}&type=Reader&match=any&source=Cy")
    used = app.idle().query["upload"]
    app.go("Import")
    expect(app.page.get_by_text("This is the network in use")).to_be_visible()
    app.choose(re.compile("Target$"), "Shop").upload(file("empty.csv", "\n"))
    expect(app.page.get_by_role("alert")).to_contain_text("is empty")
    expect_size(app, "5 objects, 3 links")
    expect_size(reload(app), "5 objects, 3 links")
    app.button("Use this network").click()
    expect(app.page.get_by_text('Opened "loans"')).to_be_visible()
    query = app.expect_query(match="any", source="Cy").query
    assert query["upload"] != used
    expect_size(reload(app).go("Import"), "5 objects, 3 links")
    assert "draft" not in app.query


def test_a_draft_waits_for_its_own_browser_through_a_reload_elsewhere(visit, toy_server):
    app = loans(visit, toy_server).choose("Weight", "Days")
    link = app.page.url.removeprefix(toy_server)
    guest = visit(toy_server, link)
    guest.button("Use this network").click()
    guest.expect_query(network="upload")
    reload(app.go("Similarity")).button("Open the draft").click()
    expect(app.page.get_by_text('Reader "Ana" – Book "Emma", weight 30')).to_be_visible()
    expect(app.page.get_by_text("This is a draft")).to_be_visible()


def test_files_with_one_name_all_count_and_a_discarded_draft_is_gone(visit, toy_server):
    def export(title):
        return file("savedrecs.ris", f"TY  - JOUR\nTI  - {title}\nAU  - Ng, Ana\nER  - \n")

    app = visit(toy_server, "/import").upload(export("On owls"), export("On bats"))
    expect_size(app, "3 objects, 2 links")
    app.page.get_by_text("Add new files").click()
    app.idle().upload(export("On moths"))
    expect_size(app, "4 objects, 3 links")
    link = app.idle().page.url
    app.button("Discard the draft").click()
    expect(app.page.get_by_text("Result: toy")).to_be_visible()
    app.page.goto(link)
    expect(app.page.get_by_text("no longer keeps it")).to_be_visible()
    expect(app.page.get_by_text("Result: toy")).to_be_visible()


def test_the_files_given_at_launch_reopen_with_their_recipe_and_encoding(visit, serve, tmp_path):
    (tmp_path / "loans.csv").write_bytes(LOANS.replace("Ana", "Иван").encode("cp1251"))
    (tmp_path / "recipe.toml").write_text(LOANS_RECIPE)
    app = visit(serve(tmp_path, "--encoding=cp1251")).go("Import")
    expect(app.page.get_by_text('Reader "Иван" – Book "Emma", weight 5')).to_be_visible()
    app.choose("Weight", "Days").button("Use this network").click()
    reload(app.expect_query(network="upload")).go("Import")
    expect(app.page.get_by_text('Reader "Иван" – Book "Emma", weight 30')).to_be_visible()


def test_the_first_page_shows_a_doubt_and_takes_its_other_reading(visit, toy_server):
    app = visit(toy_server).upload(file("pairs.csv", "\n".join(f"{at % 5},{at % 7 + 3}" for at in range(20))))
    expect(app.page.get_by_role("status").filter(has_text="give them one type")).to_be_visible()
    expect(app.page.get_by_text('Source "0" – Target "3"')).to_be_visible()
    app.button("Read one type").click()
    expect(app.page.locator(".smss-facts dd").first).to_have_text("10")
    expect(app.page.get_by_text("Was it read as you meant?")).to_have_count(0)


def test_a_doubt_shows_beside_the_schema_and_its_other_reading_is_a_button(visit, toy_server):
    table = "\n".join(f"{at % 5},{at % 7 + 3}" for at in range(20))
    app = visit(toy_server, "/import").upload(file("pairs.csv", table))
    doubt = app.page.get_by_role("status").filter(has_text="give them one type")
    expect(doubt).to_be_visible()
    expect_size(app, "12 objects")
    expect(app.page.get_by_text('Source "0" – Target "3"')).to_be_visible()
    app.button("Read one type").click()
    expect_size(app, "10 objects")
    expect(doubt).to_have_count(0)
    app.idle().button("Undo").click()
    expect(doubt).to_be_visible()
