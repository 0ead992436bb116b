import threading

from pages.parts.session import internals
from pages.parts.similarity import turns


def test_one_page_is_redrawn_at_a_time_and_an_outdated_one_leaves_the_queue(monkeypatch):
    outdated, results = set(), {}
    monkeypatch.setattr(turns, "_LONGEST", 600)
    monkeypatch.setattr(internals, "run_is_outdated", lambda: threading.current_thread().name in outdated)

    def visit():
        results[threading.current_thread().name] = turns.take()
        turns.end()

    assert turns.take()
    hasty, patient = (threading.Thread(target=visit, name=name, daemon=True) for name in ("hasty", "patient"))
    hasty.start()
    patient.start()
    outdated.add("hasty")
    hasty.join(60)
    patient.join(0.1)
    assert results == {"hasty": False}
    turns.end()
    patient.join(60)
    assert results == {"hasty": False, "patient": True}
