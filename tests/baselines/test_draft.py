from smss_core.measures.draft import PathDraft
from smss_core.schema import Schema

TRIANGLE = Schema(("A", "B", "C", "D"), (("A", "B"), ("B", "C"), ("A", "C"), ("C", "D")))


def test_a_type_that_fits_both_ways_goes_where_it_is_asked():
    draft = PathDraft(TRIANGLE, (("A",),)).then("C")
    assert draft.then("B").layers == (("A",), ("C",), ("B",))
    assert draft.then("B", same_layer=True).layers == (("A",), ("B", "C"))
    assert draft.then("B").before == draft and draft.then("A").returns


def test_a_type_that_does_not_join_changes_nothing():
    draft = PathDraft(TRIANGLE, (("A",),))
    assert draft.then("D") == draft and not draft.returns
