"""The method, opened up: how the layers are built, and every matrix between the links and the score.

>>> import smss_core as smss
>>> from smss_core.inspection import Inspector
>>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
>>> inspector.table("A1").frame.loc["Xifeng Yan"].tolist()
[0.0, 0.0, 0.5, 0.5, 0.0, 0.0]
"""

import lazy_loader

# The names in __init__.pyi load on first use, because every page needs `construction` and few need pandas.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
