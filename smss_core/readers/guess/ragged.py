"""Rows of any length: shopping baskets, or each node followed by its neighbours."""

from itertools import pairwise

from smss_core.readers.columns.profile import Content, Profile
from smss_core.readers.dialects.nodes import DEFAULT_TYPE
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.recipe import End, LinkRows

MOST_COLUMNS = 3000


def add_ragged(profile: Profile, draft: RecipeDraft) -> bool:
    """Add the blocks of such a table, and say whether it is one."""
    width = len(profile.table.columns)
    if not 4 <= width <= MOST_COLUMNS or profile[list(profile.table.columns)[-1]].filled > 0.5:
        return False
    columns = profile.columns
    first, second, third = columns[:3]
    thinning = all(one.count >= other.count for one, other in pairwise(columns[:20]))
    alike = third.content is Content.INTEGERS or (third.is_worded and third.within(second) >= 0.2)
    if profile.table.header:  # despite their headings, all hold the same words, but for a column of counts
        words = [column for column in columns[:30] if column.count and column.content is not Content.INTEGERS]
        alike = second.is_worded and len(second.values) > 5 and all(one.within(second) > 0.7 for one in words)
    if not (thinning and alike and second.content is third.content):
        return False
    if first.uniqueness < 1:
        source, type = End(type="Row"), "Item"
        items = columns if first.content is second.content else columns[1:]  # it may count the others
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
