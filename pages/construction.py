"""How is the stratified meta structure built?"""

from pages.parts import shell, state, text
from smss_core import construction

shell.enter("Construction", "How is the stratified meta structure built?")
structure = state.structure()
for height in range(construction.last_step(structure) + 1):
    text.plain(" ".join(construction.step(structure, height).sentences))
