"""Recognises files that give a class to objects listed elsewhere."""

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_says
from smss_core.readers.columns.profile import Profile
from smss_core.readers.columns.scores import best_of
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess.joins import overlap
from smss_core.readers.recipe import LabelRows, Pick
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
    picks: list[tuple[str, Pick]] = [(block.table, block) for block in draft.objects]
    picks += [(block.table, end) for block in draft.links for end in (block.source, block.target)]
    types = {tables[name][pick.id]: pick.type for name, pick in picks if pick.type and name in tables}
    named = {ids for ids, type in types.items() if type.lower() in (first.kind, *file_kinds(profile.table))}
    ids = best_of({ids: overlap(first, ids) + (3 if ids in named else 0.5) for ids in types})
    if ids and not named:
        draft.notes.append(f'"{profile.name}" was taken for labels of the type "{types[ids]}".')
    column = min(others, key=lambda other: len(other.values) or len(profile.table)).heading
    kept = {column if profile.table.header else "class": column}
    return LabelRows(table=profile.name, type=types[ids] if ids else None, id=first.heading, attributes=kept)
