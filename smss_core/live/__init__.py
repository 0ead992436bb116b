"""The view that follows a slider in the browser: in the explorer, in a saved page and in a notebook.

| Where | Job |
|---|---|
| `nearest` | A question's ranking, and the block of scores for its heatmap |
| `scene` | What the view shows at one setting: its sliders, heatmap and ranking |
| `pool` | The candidates for the ranking during a drag |
| `table` | The core's numbers for every λ and weight, which the browser interpolates |
| `background` | Builds tables in the background, once for all visitors |
| `page`, `stepper` | The view as one HTML file, with the layers of the paper's rule |
| `web/` | The view's JavaScript and CSS |
"""

from functools import cache
from pathlib import Path

_VIEW = ("score.js", "sliders.js", "heatmap.js", "ranking.js", "view.js")


@cache
def web(*names: str) -> str:
    """The text of some files in web/, joined."""
    return "\n".join((Path(__file__).with_name("web") / name).read_text(encoding="utf-8") for name in names)


def view_script() -> str:
    """The JavaScript that defines `View`. A host adds its own after it."""
    return web(*_VIEW)
