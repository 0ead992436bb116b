"""Whether a part of the page is on screen, so that it need not be computed while it is not."""

import streamlit as st

from pages.parts.widgets import assets

_sight = st.components.v2.component("smss_sight", js=assets.read("sight.js"))


def in_sight(container: str) -> bool:
    """Call it inside the container with this key, and inside a fragment, which then reruns on each change."""
    key = f"sight-{container}"
    told = st.session_state.get(key, {}).get("sight")
    seen = bool(told and told["seen"])
    _sight(key=key, data={"container": container, "seen": seen}, on_sight_change=lambda: None)
    return seen
