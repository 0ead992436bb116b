"""Downloads, from a server on this machine."""

import csv
import hashlib
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import smss_core as smss
from smss_core.datasets import EXAMPLES
from smss_core.datasets.download import Remote

TABLE = b"source_type,source,target_type,target\n" + b"Disease,flu,Gene,g1\n" * 10_000
REMOTE = Remote("owner/repository", "abc", "data/links.csv", len(TABLE), hashlib.sha256(TABLE).hexdigest())
ADDRESS = "/owner/repository/abc/data/links.csv"
SMALL = replace(EXAMPLES["hetionet"], files=(REMOTE,))


@pytest.fixture
def served(tmp_path, monkeypatch):
    """What the server holds, by address."""
    files = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in files else 404)
            self.send_header("Content-Length", str(len(files.get(self.path, b""))))
            self.end_headers()
            self.wfile.write(files.get(self.path, b""))

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("SMSS_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("SMSS_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield files
        server.shutdown()


def test_terms_come_first_then_progress_then_the_cache_serves(served, caplog):
    served[ADDRESS] = TABLE
    steps = []
    assert not SMALL.cached
    with smss.reporting(
        lambda task, done, total: steps.append((task, done, total, SMALL.terms in caplog.text))
    ):
        assert SMALL.load().link_count == 1
    fetching = [step[1:] for step in steps if step[0].startswith("Downloading")]
    assert 0 < fetching[0][0] < len(TABLE)
    assert fetching[0][2]
    assert fetching[-1][:2] == (len(TABLE), len(TABLE))
    served.clear()
    assert SMALL.cached
    assert SMALL.credit in SMALL.load().notes[0]


def test_a_wrong_file_is_not_kept_and_a_damaged_one_is_fetched_again(served, tmp_path):
    served[ADDRESS] = TABLE[:-1]
    with pytest.raises(smss.SMSSError, match="checksum"):
        SMALL.load()
    assert not list((tmp_path / "hetionet").iterdir())
    served[ADDRESS] = TABLE
    (tmp_path / "hetionet" / "links.csv").write_bytes(b"damaged")
    assert SMALL.load().link_count == 1


def test_with_no_connection_the_message_says_what_to_put_where(served, tmp_path, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("SMSS_MIRROR", f"http://127.0.0.1:{closed.getsockname()[1]}")
        with pytest.raises(smss.SMSSError, match="no connection") as raised:
            SMALL.load()
    assert str(tmp_path / "hetionet") in str(raised.value)
    assert f"links.csv: {REMOTE.url}" in str(raised.value)
    (tmp_path / "hetionet" / "links.csv").write_bytes(TABLE)
    assert SMALL.load().link_count == 1


@pytest.mark.parametrize("name", ["dblp", "imdb", "drug-targets", "hetionet"])
def test_real_examples_open_on_a_meaningful_pair(name, served, real_data):
    with (real_data / "sources.tsv").open(encoding="utf-8") as sources:
        for row in csv.DictReader(sources, delimiter="\t"):
            if row["file"].startswith(f"{name}/"):
                address = "/{github_repository}/{commit}/{path}".format(**row)
                served[address] = (real_data / row["file"]).read_bytes()
    example, network = EXAMPLES[name], smss.load(name)
    model = smss.SMSS(network.without(*example.without), example.source_type, match=example.match)
    assert model.rank(example.source, top=1, decay=example.decay)["name"].tolist() == [example.target]
    if name == "dblp":
        venues = network.objects["venue"]
        areas = {venues.names[venues.find(key)]: area for key, area in example.labels(network).items()}
        assert areas == dict(smss.read_table(real_data / "venue_areas.csv").to_numpy())
