"""Rows of any length and no header: shopping baskets, or each node followed by its neighbours."""

from itertools import pairwise

from smss_core.readers.dialects.nodes import DEFAULT_TYPE
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess.profile import Content, Profile
from smss_core.readers.recipe import End, LinkRows

MOST_COLUMNS = 3000


def add_ragged(profile: Profile, draft: RecipeDraft) -> bool:
    """Add the blocks of such a table, and say whether it is one."""
    columns = profile.columns
    if profile.table.header or not 4 <= len(columns) <= MOST_COLUMNS or columns[-1].filled > 0.5:
        return False
    first, second, third = columns[:3]
    thinning = all(one.count >= other.count for one, other in pairwise(columns[:20]))
    if not thinning or second.content is not third.content or third.content is Content.AMOUNTS:
        return False
    if third.content is not Content.INTEGERS and third.within(second) < 0.2:
        return False
    if first.uniqueness < 1:
        source, type, items = End(type="Row"), "Item", columns
    else:
        same = all(column.within(first) > 0.95 for column in (second, third, columns[-1]))
        source = End(type=DEFAULT_TYPE if same else "Source", id=first.heading)
        type, items = DEFAULT_TYPE if same else "Item", columns[1:]
    draft.links += [
        LinkRows(table=profile.name, source=source, target=End(type=type, id=column.heading))
        for column in items
    ]
    say = draft.notes.append if not source.id and third.within(second) > 0.8 else draft.doubt
    say(
        f'The rows of "{profile.name}" differ in length, so each was read as a list of what '
        f"{'its first cell' if source.id else 'the row'} is linked to. "
        f"If they are not, choose the columns, {MEND}."
    )
    return True
