"""Take files from a visitor, and hold them no longer than needed."""

import streamlit as st
from starlette.formparsers import MultiPartParser

from pages.parts.session import internals

# Streamlit's web server would pass any upload over 1 MB through a temporary file. 0 means never.
MultiPartParser.spool_max_size = 0


def take(label: str, key: str) -> dict[str, bytes]:
    """Show a drop zone. Return the files' contents by name in the run after a drop, and else nothing.

    The zone is then emptied, so keep what you need in the session state. A file whose name is taken is put
    in a numbered folder, as in "2/savedrecs.ris".
    """
    count = st.session_state.get(f"{key}-count", 0)
    place = st.empty()
    files = place.file_uploader(label, accept_multiple_files=True, key=f"{key}-{count}")
    if not files:
        return {}
    contents: dict[str, bytes] = {}
    for number, file in enumerate(files, start=1):
        contents[f"{number}/{file.name}" if file.name in contents else file.name] = file.getvalue()
        internals.forget_upload(file.file_id)
    st.session_state[f"{key}-count"] = count + 1
    place.file_uploader(label, accept_multiple_files=True, key=f"{key}-{count + 1}")
    return contents
