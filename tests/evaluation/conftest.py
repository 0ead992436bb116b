import pytest

from smss_core.datasets.synthetic import bibliographic
from smss_core.evaluation.labels import attribute_labels


@pytest.fixture(scope="session")
def planted():
    return bibliographic(scale=0.008)


@pytest.fixture(scope="session")
def classes(planted):
    return attribute_labels(planted.objects["Author"], "class")


@pytest.fixture(scope="session")
def grades(classes):
    """Synthetic: 3 within a planted class, and 0 or 1 outside it."""
    return [
        (source, target, 3 if classes[source] == classes[target] else number % 2)
        for source in ("Author 1", "Author 2")
        for number, target in enumerate(classes)
        if target != source
    ]
