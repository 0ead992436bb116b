"""The pieces that pages share. A page starts like this:

    from pages.parts import shell
    from pages.parts.session import state
    from pages.parts.widgets import text
    from pages.parts.widgets.panel import panel

    shell.enter("Similarity", "What is most like this object, and why?")
    with panel("ranking"):
        settings = state.current()
        ranking = state.model().rank(state.source(), decay=settings.decay, weights=settings.weights)

| Part | Job |
|---|---|
| `shell`, `sidebar` | The frame round every page |
| `session` | The shared settings, and the network, pair and model that they stand for |
| `widgets` | What several pages draw |
| The other folders | The parts of one page each |

Tooltips come from `smss_core.glossary.define`.
"""

import logging

from smss_core import launcher

# The library logs hints for the command line, which the pages give in their own words.
logging.getLogger("smss_core").addHandler(logging.NullHandler())

launcher.wait_for_imports()
