"""The pieces that pages share. A page starts like this:

    from pages.parts import shell, state, text
    from pages.parts.panel import panel

    shell.enter("Similarity", "What is most like this object, and why?")
    with panel("ranking"):
        settings = state.current()
        ranking = state.model().rank(state.source(), decay=settings.decay, weights=settings.weights)

| Part | Job |
|---|---|
| `shell` | The frame round every page |
| `state` | The shared settings, and the network, pair and model that they stand for |
| `text` | Users' text, shown literally |
| `panel` | Errors and progress |
| `widgets` | The object picker, and widgets tied to a setting |
| `graph` | Draws the figures of `smss_core.figures` and returns clicks |
| `uploads` | Takes files from a visitor |

Tooltips come from `smss_core.glossary.define`.
"""

from smss_core import launcher

launcher.wait_for_imports()
