"""The matching rules. Each file reads like its section of the method, and a further rule is one more.

>>> [(rule.name, rule.ours) for rule in RULES.values()]
[('all', False), ('any', True), ('open', True), ('scaled', True)]
"""

from smss_core.rules.all import AllRule
from smss_core.rules.any import AnyRule
from smss_core.rules.open import OpenRule
from smss_core.rules.rule import Rule
from smss_core.rules.scaled import ScaledRule

RULES: dict[str, Rule] = {rule.name: rule for rule in (AllRule(), AnyRule(), OpenRule(), ScaledRule())}
AUTO = "auto"
MATCHES = (*RULES, AUTO)
