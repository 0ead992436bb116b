"""Did my files become the network that I meant?"""

import streamlit as st

from pages.parts import shell
from pages.parts.importing import doubts, form, import_state, kinds, options
from pages.parts.importing.work import Work
from pages.parts.network import forget
from pages.parts.session import state, visitor
from pages.parts.session.models import LAUNCH
from pages.parts.widgets import graph, text, uploads
from pages.parts.widgets.controls import controlled
from pages.parts.widgets.panel import panel
from smss_core.errors import counted
from smss_core.figures.schema import schema_graph
from smss_core.network import Network
from smss_core.readers import editing

shell.enter("Import", "Did my files become the network that I meant?")

PREVIEW_ROWS = 100
FORMS = "Tables, spreadsheets, matrices, SQLite databases, graph files or bibliographies, also in a zip"


def show_upload() -> None:
    zone, choice = st.columns((3, 2), gap="medium", vertical_alignment="bottom")
    with zone:
        files = uploads.take(FORMS, "import-upload")
    if files:
        import_state.start(import_state.read(files, st.session_state.get("import-adding", False)), True)
        # The sidebar's Forget must follow.
        st.rerun()
    if import_state.has_upload():
        choice.toggle("Add new files to those below, instead of replacing them", key="import-adding")


def show_failure(work: Work) -> None:
    text.notice(
        f"The new upload gave no network, so your earlier files are still below. {work.problem}", "error"
    )
    with st.container(horizontal=True):
        st.button("Correct the new upload instead", on_click=import_state.settle_failed, args=(True,))
        st.button("Dismiss", type="tertiary", on_click=import_state.settle_failed, args=(False,))


def show_choice(work: Work) -> None:
    """A way to the drafts that are not on screen, and to the network in use."""
    titles = {draft.id: f"Draft of {draft.name}" for _, draft in visitor.drafts()}
    hides_in_use = work.draft and not state.example() and work.corrects != (state.current().upload or LAUNCH)
    if work.is_copy or (set(titles) <= {work.draft} and not hides_in_use):
        return
    if not state.example():
        titles[import_state.IN_USE] = f"{state.whole_network().name} (in use)"
    titles.setdefault(shown := work.draft or import_state.IN_USE, "The sample")
    chosen = controlled("import-shown", shown, import_state.choose)
    st.selectbox("Show", list(titles), format_func=titles.__getitem__, **chosen)


def show_status(work: Work) -> None:
    with st.container(gap="xsmall"):
        text.heading(f"Result: {work.network.name}" if work.network else "No network yet")
        if work.is_copy:
            text.caption("This is a copy of someone else’s draft. Nothing that you do here changes theirs.")
        elif work.draft:
            if work.network:
                kept = forget.where_kept(work.workspace)
                text.caption(f"This is a draft. The other pages show it once you use it. {kept}")
        elif not work.is_sample:
            text.caption("This is the network in use. If it is not what you meant, correct how it is read.")
        elif state.current().example == LAUNCH:
            text.caption("This is a sample. The server shares its own network, but not the files behind it.")
        else:
            text.caption("This is a sample: the links of the toy network. Upload your own files above.")
    if work.question:
        text.notice(f'{work.question} This is only a guess: answer under "Columns".', "warning")
    if work.problem:
        text.notice(work.problem, "error")
    answered = state.added().answered if work.corrects else ()
    doubts.show([each for each in work.doubts if each.text not in answered], import_state.take_other_reading)
    if settled := [each for each in work.doubts if each.text in answered]:
        with st.expander(f"{counted(len(settled), 'doubt')} that you answered"):
            doubts.show(settled, import_state.take_other_reading, "answered")


def show_actions(work: Work) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        ready = bool(work.network and work.draft)
        use = st.button("Use this network", type="primary", icon=":material/check:", disabled=not ready)
        if work.is_corrected:
            st.button("Undo", icon=":material/undo:", on_click=import_state.undo)
        if work.draft:
            st.button("Discard the draft", type="tertiary", on_click=import_state.discard)
    if use:
        import_state.adopt(work)
        st.switch_page("pages/network.py")


def show_links(network: Network) -> None:
    figure = schema_graph(network, clickable=(), fade=False)
    figure.note = f"{counted(sum(network.counts.values()), 'object')}, {counted(network.link_count, 'link')}"
    graph.show(figure, "import-schema", 320)
    with st.container(gap="xsmall"):
        doubts.show_links(network)


def show_result(network: Network) -> None:
    if network.relations:
        show_links(network)
    else:
        objects = counted(sum(network.counts.values()), "object")
        text.notice(f'{objects} and no links. They are compared by the columns under "Column kinds".')
    with st.expander(
        f"Import report: {counted(len(network.notes), 'note')}", expanded=len(network.notes) < 5
    ):
        text.bullets(network.notes)


def show_tables(work: Work) -> None:
    tables = {table.name: table for table in work.outcome.tables if table.role != "legend" and table.columns}
    # Files that could not be read are listed too, so that their encoding can be set.
    names = list(tables or work.inputs.files)
    if not names:
        return
    # A table that is read comes first: a matrix, for one, is read through two tables that are made of it.
    names.sort(key=lambda name: not editing.blocks(work.recipe, name))
    titles = {name: f"{name} ({counted(len(table), 'row')})" for name, table in tables.items()}
    name = st.selectbox(
        f"Table (one of {len(names):,})" if len(names) > 1 else "Table",
        names,
        format_func=lambda name: titles.get(name, name),
        key=f"import-{work.token}-table",
    )
    if name in tables:
        st.dataframe(tables[name].frame(PREVIEW_ROWS), height=176, row_height=28)
    columns, column_kinds, types, reading, recipe = st.tabs(
        ["Columns", "Column kinds", "Type names", "Reading the file", "Recipe"],
        default=None if tables else "Reading the file",
    )
    with columns, st.container(gap="xsmall"), panel("import-columns"):
        if name in tables:
            form.show(work, tables[name])
    with column_kinds, st.container(gap="xsmall"), panel("import-kinds"):
        kinds.show(work)
    with types:
        options.show_type_names(work)
    with reading:
        options.show_reading(work, name if name in work.inputs.files else name.rpartition("/")[0])
    with recipe:
        options.show_recipe(work)


with st.container(), panel("import-upload"):
    import_state.shown()
    show_upload()
    if failed := import_state.failed():
        show_failure(failed)

left, right = st.columns((2, 3), gap="medium")
with left, panel("import-result"):
    work = import_state.shown()
    show_choice(work)
    show_status(work)
    show_actions(work)
    if work.network:
        show_result(work.network)
    with right:
        show_tables(work)
