from pathlib import Path

from tests.support.walkthrough import steps

PAGE = Path(__file__).parents[2] / "docs" / "walkthrough.md"


def test_the_walkthrough_can_be_followed_and_quotes_what_is_shown(visit, toy_server, tmp_path):
    text = " ".join(PAGE.read_text(encoding="utf-8").split())
    quoted = [words for _, shown in steps(visit(toy_server), tmp_path) for words in shown]
    assert len(quoted) == 12
    assert [words for words in quoted if words not in text] == []
