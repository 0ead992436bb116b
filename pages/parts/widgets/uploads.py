"""Take files from a visitor, and hold them no longer than needed."""

import streamlit as st

from pages.parts.session import internals


def take(label: str, key: str) -> dict[str, bytes]:
    """Show a drop zone. Return the files' contents by name in the run after a drop, and else nothing.

    The zone is then emptied, so keep what you need in the session state.
    """
    count = st.session_state.get(f"{key}-count", 0)
    place = st.empty()
    files = place.file_uploader(label, accept_multiple_files=True, key=f"{key}-{count}")
    if not files:
        return {}
    contents = {file.name: file.getvalue() for file in files}
    for file in files:
        internals.forget_upload(file.file_id)
    st.session_state[f"{key}-count"] = count + 1
    place.file_uploader(label, accept_multiple_files=True, key=f"{key}-{count + 1}")
    return contents
