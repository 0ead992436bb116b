"""Recognises files that give a class to objects listed elsewhere."""

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_says
from smss_core.readers.columns.profile import Profile
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import LabelRows
from smss_core.readers.words import CLASSES, LINK_FILES


def is_label_file(profile: Profile) -> bool:
    """Whether a table's name, or the second of its two headings, says that it holds classes."""
    table, columns = profile.table, profile.columns
    if table.role or table.key or len(columns) < 2 or file_says(table, LINK_FILES):
        return False
    # Gephi's node table is headed Id, Label too, but there the labels are names.
    few = any(column.uniqueness < 0.7 for column in columns[1:])
    if file_says(table, CLASSES[:3]):
        return not table.header or (len(columns) <= 3 and (few or not columns[1].says_name))
    told = len(columns) == 2 and headings.says(columns[1].heading, CLASSES)
    return told and few and not file_says(table, ("node",))


def label_rows(profile: Profile, tables: dict[str, Profile], draft: RecipeDraft) -> LabelRows:
    """The block for a label file: its first column names the object, and another the class."""
    first, *others = profile.columns
    ends = [end for block in draft.links for end in (block.source, block.target)]
    types = {pick.type.lower(): pick.type for pick in (*draft.objects, *ends) if pick.type}
    hints = [first.kind, *file_kinds(profile.table)]
    type = next((types[hint] for hint in hints if hint in types), None) or _best_type(profile, tables, draft)
    column = min(others, key=lambda other: len(other.values) or len(profile.table)).heading
    attribute = column if profile.table.header else "class"
    return LabelRows(table=profile.name, type=type, id=first.heading, attributes={attribute: column})


def _best_type(profile: Profile, tables: dict[str, Profile], draft: RecipeDraft) -> str | None:
    """With nothing to say whose labels they are, the type that has the most of these ids, and few others."""
    ids: dict[str, set[str]] = {}
    for block in draft.links:
        for end in (block.source, block.target):
            if end.type and end.id and not end.split:
                ids.setdefault(end.type, set()).update(tables[block.table].table[end.id])
    probes = profile.columns[0].probes
    found = {type: len(known.intersection(probes)) for type, known in ids.items()}
    best = max(ids, key=lambda type: (found[type], -len(ids[type])), default=None)
    if best is None or found[best] < len(probes) / 2:
        return None
    draft.notes.append(f'"{profile.name}" was taken for labels of the type "{best}".')
    return best
