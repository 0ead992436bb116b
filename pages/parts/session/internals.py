"""Every use of Streamlit's private API. Each has a browser test, so an upgrade that breaks one shows."""

from collections.abc import Sequence

from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequestType
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState, get_script_run_ctx


def came_from_history() -> bool:
    """Whether the browser's Back or Forward button started this run."""
    context = get_script_run_ctx()
    return context is not None and context.is_history_navigation


def fragment_is_outdated() -> bool:
    """Whether a rerun of the running fragment is waiting. Streamlit lets the old run finish first."""
    context = get_script_run_ctx()
    requests = context.script_requests if context else None
    return (
        requests is not None
        and requests._state == ScriptRequestType.RERUN
        and running_fragment() in requests._rerun_data.fragment_id_queue
    )


def runs_one_fragment() -> bool:
    """Whether this run is for one fragment alone, and so a callback may put others in its place."""
    context = get_script_run_ctx()
    return context is not None and len(context.fragment_ids_this_run or ()) == 1


def running_fragment() -> str | None:
    """The id of the fragment that is being drawn, if any."""
    return ThreadState.get().fragment_id


def runs_without(fragment: str | None) -> bool:
    """Whether this run is for other fragments alone."""
    context = get_script_run_ctx()
    queued = context.fragment_ids_this_run if context else None
    return fragment not in queued if queued else False


def fragments_follow(keys: Sequence[str]) -> bool:
    """Whether this run goes on, after the running fragment, to all those with these keys."""
    context, running = get_script_run_ctx(), running_fragment()
    if context is None or running not in (queued := context.fragment_ids_this_run or []):
        return False
    return set(context.fragment_storage.resolve_target(keys)) <= set(queued[queued.index(running) :])


def forget_upload(file_id: str) -> None:
    """Free an uploaded file. Streamlit keeps it for the whole session, also once its widget has gone."""
    context = get_script_run_ctx()
    if context is not None and hasattr(context.uploaded_file_mgr, "remove_file"):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)
