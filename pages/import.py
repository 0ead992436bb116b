"""Did my files become the network that I meant?"""

import streamlit as st

from pages.parts import shell
from pages.parts.importing import import_form, import_options, import_state
from pages.parts.importing.import_state import Work
from pages.parts.widgets import graph, text, uploads
from pages.parts.widgets.panel import panel
from smss_core.figures.schema import schema_graph
from smss_core.network import Network
from smss_core.readers.table import counted

shell.enter("Import", "Did my files become the network that I meant?")

PREVIEW_ROWS = 100
FORMS = "CSV, text, xlsx, GraphML, GEXF, JSON, SIF, BibTeX, MATLAB, zip or gzip, with a recipe or without"


def show_tables(work: Work) -> None:
    tables = {table.name: table for table in work.tables if table.role != "legend" and table.columns}
    # Files that could not be read are listed too, so that their encoding can be set.
    names = list(tables or work.inputs.files)
    if not names:
        return
    titles = {name: f"{name} ({counted(len(table), 'row')})" for name, table in tables.items()}
    name = st.selectbox(
        "Table", names, format_func=lambda name: titles.get(name, name), key=f"import-{work.token}-table"
    )
    if name in tables:
        st.dataframe(tables[name].frame(PREVIEW_ROWS), height=176, row_height=28)
    columns, types, reading, recipe = st.tabs(
        ["Columns", "Type names", "Reading the file", "Recipe"],
        default=None if tables else "Reading the file",
    )
    with columns, st.container(gap="xsmall"), panel("import-columns"):
        if name in tables:
            import_form.show(work, tables[name])
    with types:
        import_options.show_type_names(work)
    with reading:
        import_options.show_reading(work, name if name in work.inputs.files else name.rpartition("/")[0])
    with recipe:
        import_options.show_recipe(work)


def show_actions(work: Work) -> None:
    with st.container(horizontal=True):
        use = st.button(
            "Use this network", type="primary", icon=":material/check:", disabled=work.network is None
        )
        st.download_button(
            "Download the recipe",
            work.recipe.text(),
            "recipe.toml",
            "application/toml",
            icon=":material/download:",
            on_click="ignore",
        )
    if use and work.network:
        import_state.adopt(work.network)
        st.switch_page("pages/network.py")


def show_result(network: Network) -> None:
    figure = schema_graph(network, clickable=(), fade=False)
    figure.note = f"{counted(sum(network.counts.values()), 'object')}, {counted(network.link_count, 'link')}"
    graph.show(figure, "import-schema", 350)
    text.heading("Import report")
    with st.container(height=300 if len(network.notes) > 4 else "content", border=False):
        text.bullets(network.notes)


left, right = st.columns((3, 2), gap="medium")
with left:
    files = uploads.take(f"Your files: {FORMS}", "import-upload")
with right, panel("import"):
    if files:
        import_state.start(files)
with right, panel("import-result"):
    work = import_state.result()
    with left:
        show_tables(work)
    text.heading(f"Result: {work.network.name}" if work.network else "No network yet")
    if work.is_sample:
        text.caption("This is the toy's link table. Drop your own files, and correct the guess on the left.")
    if work.question:
        text.notice(f"{work.question} You can answer on the left, which starts from a guess.", "warning")
    elif work.problem:
        text.notice(work.problem, "error")
    show_actions(work)
    if work.network:
        show_result(work.network)
