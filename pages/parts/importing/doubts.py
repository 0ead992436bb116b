"""What may have been misread, with the other reading as a button, and some links to judge it by."""

from collections.abc import Callable, Sequence

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.importing.work import other_reading
from pages.parts.session import notices, state
from pages.parts.widgets import text
from smss_core.errors import SMSSError, shortened
from smss_core.network import Network
from smss_core.readers.doubts import Doubt, sample_links
from smss_core.readers.draft import MEND


def show_in_use() -> None:
    """The doubts about the network in use, for the first page. With none, it draws nothing."""
    network = state.whole_network()
    answered = state.added().answered
    unanswered = [words for words in network.doubts if words not in answered]
    if not unanswered:
        return
    upload = state.upload()
    # An upload's doubts are kept with it, so its files need not be read again.
    has_files = bool(upload) or not import_state.in_use().is_sample
    doubts = upload.version.doubts if upload else import_state.in_use().doubts if has_files else ()
    offered = {doubt.text: doubt for doubt in doubts}
    with st.container(border=True):
        left, right = st.columns(2, gap="medium")
        with left:
            text.heading("Was it read as you meant?")
            show([offered.get(words, Doubt(words)) for words in unanswered], _switch)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("It is right as it is", on_click=state.add, kwargs={"answered": network.doubts})
                if has_files and st.button("Correct it by hand", icon=":material/tune:", type="tertiary"):
                    import_state.choose(import_state.IN_USE)
                    st.switch_page(import_state.PAGE)
        with right:
            show_links(network)


def show(doubts: Sequence[Doubt], on_take: Callable[[Doubt], None], key: str = "doubt") -> None:
    """Each doubt, with a button if it has another reading."""
    for number, doubt in enumerate(doubts):
        with st.container(gap="xsmall"):
            text.notice(doubt.text.replace(f", {MEND}", ""), "warning")
            if doubt.recipe:
                label = text.escape(doubt.label)
                st.button(
                    label,
                    key=f"{key}-{number}",
                    icon=":material/swap_horiz:",
                    on_click=on_take,
                    args=(doubt,),
                )


def show_links(network: Network) -> None:
    """A few of the network's links, by name."""
    if not network.relations:
        return
    text.heading("Some of its links")
    text.bullets(
        f'{link.source_type} "{shortened(link.source, 48)}" – '
        f'{link.target_type} "{shortened(link.target, 48)}"'
        + (f", {link.relation}" if link.relation != f"{link.source_type}-{link.target_type}" else "")
        + (f", weight {link.weight:g}" if network.weighted else "")
        for link in sample_links(network, max(4, min(len(network.relations), 8))).itertuples()
    )


def _switch(doubt: Doubt) -> None:
    try:
        work = other_reading(import_state.in_use(), doubt)
        if work.network:
            import_state.adopt(work)
        else:
            notices.add(work.problem, "error")
    except SMSSError as error:
        notices.add(error.plain, "error")
