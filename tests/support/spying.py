"""Shows that a path ran, without changing what it does."""

from unittest.mock import patch


def spy(owner, name):
    return patch.object(owner, name, autospec=True, side_effect=getattr(owner, name))
