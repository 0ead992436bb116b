"""A newcomer's way from the first page to a match and its reason, and the rankings as files."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import smss_core as smss
from tests.support import brute_force
from tests.support.view import download, drag, pair_score, ranked, ranking, type_value, why

BIBTEX = r"""
@article{a, title={Ants on Trees}, author={St{\"u}bner, Ida and Okoro, Ben}, journal={Swarms}, year=2001,
  keywords={ants, routing}}
@article{b, title={Ants on Rings}, author={Ida St{\"u}bner}, journal={Swarms}, year=2003, keywords={ants}}
@article{c, title={Bees at Work}, author={Okoro, Ben and Lund, Cy}, journal={Hives}, year=2004}
@article{d, title={<b>Honey</b> and $Wax$}, author={Lund, Cy}, journal={Pantry}, year=2005, keywords={wax}}
"""


def downloaded(app, label):
    return pd.read_csv(download(app, label), encoding="utf-8-sig", keep_default_na=False)


def test_a_bibtex_file_leads_to_a_similar_paper_and_its_reason(visit, toy_server, tmp_path):
    (tmp_path / "mine.bib").write_text(BIBTEX, encoding="utf-8")
    app = visit(toy_server).upload(tmp_path / "mine.bib").expect_query(network="upload")
    app.button("Find what is similar").click()
    expect(ranking(app.page)).to_have_count(3)
    app.idle().choose("Source", "Ants on Trees")
    expect(ranking(app.page).first).to_contain_text("Ants on Rings")
    assert "Ida Stübner" in ranked(app.page, "reason")[0]

    panel = why(app.page)
    expect(panel.get_by_role("heading").first).to_contain_text("against Ants on Rings")
    for shared in ("Swarms (Venue)", "Ida Stübner (Author)", "ants (Keyword)"):
        expect(panel.get_by_text("They share")).to_contain_text(shared)
    assert set(panel.locator("section mark").all_inner_texts()) == {"Swarms", "Ida Stübner", "ants"}
    expect(panel.locator("section").first).to_contain_text("2001")
    shares = panel.get_by_role("list", name="Share of each relation")
    assert {"Venue", "Author", "title"} < set(shares.locator("span").all_inner_texts())

    type_value(app.page, "Paper-Venue", "0")
    app.expect_query(importance="Paper-Venue:0")
    expect(why(app.page).locator("section mark").filter(has_text="Swarms")).to_have_count(0)
    assert set(panel.locator("section mark").all_inner_texts()) == {"Ida Stübner", "ants"}

    ranking(app.page).filter(has_text="Ben Okoro").click()
    expect(why(app.page).get_by_text("Blanks cost")).to_contain_text("Bees at Work has no")
    ranking(app.page).filter(has_text="Honey").click()
    expect(why(app.page).get_by_text("They share nothing directly")).to_contain_text("Cy Lund")
    expect(panel.locator("b, .katex")).to_have_count(0)

    app.button("Save").click()
    (tmp_path / "list.bib").write_bytes(download(app, "BibTeX").read_bytes())
    (tmp_path / "list.ris").write_bytes(download(app, "RIS").read_bytes())
    for name in ("list.bib", "list.ris"):
        assert list(smss.load(tmp_path / name).objects["Paper"].names) == ranked(app.page)


def test_one_person_shared_in_two_roles_is_listed_with_each(visit, toy_server, tmp_path):
    films = "film,director,actor\nDusk,Ana,Ana\nDawn,Ana,Ana\nNoon,Ben,Cy\nNight,Ben,Di\n"
    (tmp_path / "films.csv").write_text(films)
    app = visit(toy_server).upload(tmp_path / "films.csv").expect_query(network="upload")
    app.button("Find what is similar").click()
    app.idle().choose("Source", "Dusk")
    shared = why(app.page).get_by_role("list", name="Contribution of what the two share").locator("span")
    expect(shared).to_have_text([re.compile(r"^Ana \(")] * 2)
    assert set(shared.all_inner_texts()) == {"Ana (Director)", "Ana (Actor)"}


def test_the_arithmetic_is_one_click_below_and_in_the_url(visit, toy_server):
    app = visit(toy_server, "/similarity", size=(1280, 600))
    expect(app.page.get_by_role("heading", name="Why Jiawei Han scores 0.792")).to_be_visible()
    expect(app.page.get_by_text("They share")).to_have_count(0)
    expect(why(app.page).get_by_text("They share PathSelClus and PathSim (Paper).")).to_be_visible()
    expect(app.page.get_by_text("Their walks overlap")).to_have_count(0)
    app.page.get_by_text("How the score adds up").click()
    app.expect_query(arithmetic="1").page.reload()
    parts = why(app.page).get_by_role("list", name="Contribution of each part").locator("strong")
    expect(parts).to_have_text(["0.410", "0.383"])


def test_rankings_download_with_their_source_settings_and_reasons(visit, toy_server, toy):
    app = visit(toy_server, "/similarity?match=open&decay=0.8&weights=1,3&importance=Paper-Term:5")
    app.button("Save").click()
    one = downloaded(app, "Ranking")
    assert (one["name"].tolist(), one["reasons"].tolist()) == (ranked(app.page), ranked(app.page, "reason"))
    settings = one[["source_name", "rule", "decay", "weights", "importance"]].drop_duplicates()
    assert settings.to_numpy().tolist() == [["Jiawei Han", "open", 0.8, "0.25,0.75", "Paper-Term=5"]]

    app.page.get_by_role("spinbutton", name="Nearest for each").fill("2")
    app.page.keyboard.press("Enter")
    app.idle().button("Rank all 5").click()
    every, places = downloaded(app, "All rankings"), toy.objects["Author"].positions
    scores = brute_force.commuting(toy, "Author", "open", 0.8, (0.25, 0.75), False, {"Paper-Term": 5})
    assert every["source_id"].value_counts().tolist() == [2] * 5
    assert every["score"].tolist() == pytest.approx(
        [scores[places[row.source_id], places[row.id]] for row in every.itertuples()]
    )

    type_value(app.page, "λ", "0.1")
    expect(app.page.get_by_text("Of earlier settings")).to_contain_text("λ = 0.8")
    app.expect_query(decay="0.1").button("Save").click()
    assert (set(downloaded(app, "Ranking")["decay"]), set(downloaded(app, "All rankings")["decay"])) == (
        {0.1},
        {0.8},
    )


def test_the_tour_points_at_live_controls_and_only_a_click_starts_it(visit, toy_server):
    app = visit(toy_server)
    tour, ring = app.page.get_by_role("region", name="Tour"), app.page.locator(".smss-tour-ring")
    app.button("Try an example").click()
    for stop in ("1 of 4", "2 of 4"):
        expect(tour).to_contain_text(stop)
        tour.get_by_role("button", name="Next").click()
    expect(tour).to_contain_text("Drag a slider")
    assert ring.bounding_box() == pytest.approx(
        app.page.locator(".smss-view .controls").bounding_box(), abs=11
    )
    before = pair_score(app.page).inner_text()
    drag(app.page, "λ", 0.2)
    app.page.mouse.up()
    expect(pair_score(app.page)).not_to_have_text(before)
    tour.get_by_role("button", name="Skip the tour").click()
    expect(tour).to_have_count(0)

    app.expect_query(network="synthetic-dishes").page.reload()
    expect(app.idle().page.locator(".smss-tour")).to_have_count(0)
    app.button("Tour").click()
    expect(tour).to_contain_text("1 of 4")
    app.go("Network").button("Learn the method").click()
    expect(app.page.get_by_role("heading", name="Layer 0 of")).to_be_visible()
    expect(tour).to_have_count(0)
