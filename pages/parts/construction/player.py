"""Back, next, play and reset for the construction's step."""

import streamlit as st

from pages.parts.session import state

SECONDS_PER_STEP = 2.5
# The URL's name for the layer whose target is picked.
PICKED = "ends"

_PLAYING = "player-playing"
_JUST_DRAWN = "player-just-drawn"


def show(last: int) -> None:
    """Draw the four buttons, and while playing move on by one step every few seconds."""
    step = state.current().step
    playing = st.session_state[_PLAYING] = st.session_state.get(_PLAYING, False) and step < last
    with st.container(key="player", gap="xsmall"):
        back, forward = st.columns(2, gap="xsmall", wrap=False)
        play, reset = st.columns(2, gap="xsmall", wrap=False)
        back.button(
            "Back",
            icon=":material/arrow_back:",
            disabled=step == 0,
            width="stretch",
            on_click=_go,
            args=(step - 1, False),
        )
        forward.button(
            "Next",
            icon=":material/arrow_forward:",
            type="primary",
            disabled=step == last,
            width="stretch",
            on_click=_go,
            args=(step + 1, False),
        )
        play.button(
            "Pause" if playing else "Play",
            key="player-play",
            icon=":material/pause:" if playing else ":material/play_arrow:",
            width="stretch",
            on_click=_go,
            args=(step, False) if playing else (0 if step == last else step + 1, True),
        )
        reset.button("Reset", icon=":material/restart_alt:", width="stretch", on_click=_go, args=(0, False))
    if playing:
        st.session_state[_JUST_DRAWN] = True
        _tick()


def _go(step: int, playing: bool) -> None:
    st.session_state[_PLAYING] = playing
    state.update(step=step, in_url=False)
    # A picked target would dim the new layer.
    state.set_option(PICKED, None)


@st.fragment(run_every=SECONDS_PER_STEP)
def _tick() -> None:
    if not st.session_state.pop(_JUST_DRAWN, False) and st.session_state[_PLAYING]:
        _go(state.current().step + 1, playing=True)
        st.rerun()
