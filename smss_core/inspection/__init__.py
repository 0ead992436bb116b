"""Every matrix between the links and the score, with the arithmetic of each cell.

>>> import smss_core as smss
>>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
>>> inspector.table("A1").frame.loc["Xifeng Yan"].tolist()
[0.0, 0.0, 0.5, 0.5, 0.0, 0.0]
"""

from smss_core.inspection.headings import Heading
from smss_core.inspection.inspector import Inspector
from smss_core.inspection.table import Excerpt, Table
from smss_core.inspection.working import Cell, Working

__all__ = ["Cell", "Excerpt", "Heading", "Inspector", "Table", "Working"]
