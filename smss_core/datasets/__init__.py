"""The examples: the paper's toy, synthetic networks, and real ones that download on request.

>>> EXAMPLES["toy"].source_type, EXAMPLES["toy"].load().counts["Author"]
('Author', 5)
"""

from smss_core.datasets.catalogue import EXAMPLES, example_named
from smss_core.datasets.example import Example

__all__ = ["EXAMPLES", "Example", "example_named"]
