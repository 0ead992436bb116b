"""Similarity in heterogeneous information networks, with no meta path to choose.

>>> import smss_core as smss
>>> model = smss.SMSS(smss.load("toy"), "Author")
>>> list(model.rank("Jiawei Han", top=2)["name"])
['Yizhou Sun', 'Xifeng Yan']
"""

import lazy_loader

# The public names are listed in __init__.pyi. They load on first use, which keeps `smss --help` quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
