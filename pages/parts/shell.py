"""The frame round every page: navigation, styles, the sidebar and notices."""

import runpy
from collections.abc import Sequence

import streamlit as st

from pages.parts import reminders, sidebar
from pages.parts.session import jobs, notices, state, visitor
from pages.parts.widgets import assets, graph, rule, text
from pages.parts.widgets.panel import panel

_FRAMED = "smss-framed"
_NO_GAP = '[data-testid="stLayoutWrapper"]:has(> .st-key-reminders:empty) { display: none; }'
_RULELESS = ("", "import")

_frame = st.components.v2.component("smss_frame", js=assets.read("tour.js") + assets.read("frame.js"))


def run(pages: Sequence[st.Page]) -> None:
    """Draw the frame, and in it the page that the URL names."""
    icon = assets.read("icon.svg")
    # This comes first, or the browser fetches the page's Material icon from Google for the tab.
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=256)
    page = st.navigation(list(pages), position="top")
    st.set_page_config(page_title=f"{page.title} · SMSS Explorer")
    st.logo(assets.read("logo.svg"), size="large", icon_image=icon)
    st.html(f"<style>{assets.read('app.css')}{_NO_GAP}</style>")
    # After a restart, a link to an upload has its files read again.
    with st.spinner("Opening the network"):
        query = state.follow_url(page.url_path)
    _frame(key="frame", data={"query": query, "visitor": visitor.cookie()})
    graph.load_library()
    notices.show_at_top()
    with st.container(key="reminders", gap="xsmall"):
        reminders.show(page.url_path)
    if page.url_path not in _RULELESS:
        rule.show_line()
    with st.sidebar, panel("sidebar"):
        sidebar.show()
    st.session_state[_FRAMED] = True
    with panel("page"):
        page.run()
    jobs.show_others()


def enter(title: str = "", question: str = "") -> None:
    """Every page script calls this first. It draws the title, if given, and the page's question.

    In a fresh process Streamlit runs a deep link's script from pages/ without app.py, so this runs it.
    """
    if not st.session_state.pop(_FRAMED, False):
        runpy.run_path(str(assets.ROOT / "app.py"), run_name="smss_app")
        st.stop()
    if title:
        text.title(title, question)
