"""One visitor's import in progress: their files, the recipe, and what the two give."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import streamlit as st

from pages.parts.session import notices, state
from smss_core.datasets.catalogue import TOY_FILE
from smss_core.network import Network
from smss_core.readers import File, Recipe
from smss_core.readers.inputs import Inputs
from smss_core.readers.loading import attempt
from smss_core.readers.table import Table

_KEY = "smss-import"


@dataclass
class Work:
    """Either `network` or `problem` is set once `result` has run. Uploads stay in memory, never on disk."""

    inputs: Inputs
    recipe: Recipe
    is_sample: bool = False
    guessing: bool = True
    question: str = ""
    tables: list[Table] = field(default_factory=list)
    network: Network | None = None
    problem: str = ""
    token: str = field(default_factory=lambda: uuid.uuid4().hex)


def start(files: Mapping[str, bytes]) -> Work:
    """Begin with some uploaded files. A recipe alone is applied to the files that are there."""
    inputs = Inputs([File(name, data) for name, data in sorted(files.items())], state.limits())
    recipe, before = inputs.recipe or Recipe(), st.session_state.get(_KEY)
    if not inputs.files and before and not before.is_sample:
        inputs = before.inputs
    st.session_state[_KEY] = Work(inputs, recipe)
    return result()


def has_upload() -> bool:
    """Whether the visitor has brought files of their own."""
    return _KEY in st.session_state and not st.session_state[_KEY].is_sample


def result() -> Work:
    """The import, brought up to date. Before any upload it shows the toy's file."""
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Work(Inputs([File(TOY_FILE.name, TOY_FILE.read_bytes())]), Recipe(), True)
    work: Work = st.session_state[_KEY]
    if work.network is None and not work.problem:
        _run(work)
    return work


def revise(recipe: Recipe, guess: bool = False) -> None:
    """Take a corrected recipe. With `guess`, its blocks are guessed afresh."""
    work: Work = st.session_state[_KEY]
    work.recipe = replace(recipe, objects=(), links=(), labels=()) if guess else recipe
    work.guessing, work.network, work.problem, work.question = guess, None, "", ""


def adopt(network: Network) -> None:
    """Make the imported network the visitor's current one."""
    work: Work = st.session_state[_KEY]
    state.adopt(network, work.inputs.files.values(), work.recipe)
    notices.add(f'Opened "{network.name}". Only those who have its link can see it.', "success")


def _run(work: Work) -> None:
    outcome = attempt(work.inputs, work.recipe, work.guessing)
    work.recipe, work.tables, work.network = outcome.recipe, outcome.tables, outcome.network
    work.question, work.problem = str(outcome.question or ""), str(outcome.error or "")
