from playwright.sync_api import expect


def advance(app, step):
    app.button("Next").click()
    expect(app.page.get_by_role("heading", name=f"Layer {step} of")).to_be_visible()


def test_step_through_the_bibliographic_construction(visit, toy_server):
    app = visit(toy_server, "/construction")
    advance(app, 1)
    advance(app, 2)
    expect(app.page.get_by_text("From Paper the walk goes on to Term and Venue.")).to_be_visible()
    app.idle()
    first_target = app.node("layers", "layer 2").bounding_box()
    for step in range(3, 9):
        advance(app, step)
    expect(app.button("Next")).to_be_disabled()
    assert app.idle().node("layers", "layer 2").bounding_box() == first_target

    app.click_node("layers", "layer 6")
    details = app.page.locator(".st-key-symmetric dd")
    notation = "Author,Paper,(Term,Venue),Paper,(Term,Venue),Paper,Author"
    expect(details).to_have_text([notation, "1", "w1 (1 − λ) λ = 0.0006993"])

    app.node("layers", "layer 2").focus()
    app.page.keyboard.press("ArrowRight")
    app.page.keyboard.press("Enter")
    expect(details).to_have_text(["Author,Paper,(Term,Venue),Paper,Author", "0", "w1 (1 − λ) = 0.0007"])


def test_step_through_the_biological_construction(visit, toy_server):
    app = visit(toy_server, "/construction?network=synthetic-biological", scheme="dark")
    advance(app, 1)
    advance(app, 2)
    expect(app.page.get_by_text("It stops at GO and Tissue, dead ends")).to_contain_text("L1′ = Compound")
    for step in range(3, 9):
        advance(app, step)
    app.idle().click_node("layers", "layer 2")
    expect(app.page.locator(".st-key-symmetric dd").first).to_have_text("Gene,(Compound,GO,Tissue),Gene")
    app.click_node("layers", "layer 4")
    expect(app.page.locator(".st-key-symmetric dd").first).to_have_text(
        "Gene,Compound,(SideEffect,Substructure),Compound,Gene"
    )


def test_play_runs_to_the_end_and_stops(visit, toy_server):
    app = visit(toy_server, "/construction?step=6")
    app.button("Play").click()
    expect(app.button("Pause")).to_be_visible()
    app.expect_query(step="8")
    expect(app.button("Play")).to_be_visible()


def test_the_open_rule_on_a_phone_with_its_target_in_the_url(visit, toy_server):
    app = visit(toy_server, "/construction?match=open&step=4&ends=4", size=(390, 844))
    details = app.page.locator(".st-key-symmetric dd")
    expect(details.first).to_have_text("Author,Paper,(Author,Term,Venue),Paper,Author")
    expect(app.page.locator(".smss-layers mark")).to_have_text(["Author", "Author"])
    app.click_node("layers", "layer 2").expect_query(ends="2")
    advance(app, 5)
    assert "ends" not in app.idle().query
    button, diagram = app.button("Next").bounding_box(), app.page.locator(".st-key-layers").bounding_box()
    assert 0 < diagram["y"] - button["y"] < 130
