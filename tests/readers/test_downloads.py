"""Downloads, from a server on this machine."""

import csv
import errno
import hashlib
import io
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import smss_core as smss
from smss_core.cli import main
from smss_core.datasets import EXAMPLES, download
from smss_core.datasets.download import Remote

TABLE = b"source_type,source,target_type,target\n" + b"Disease,flu,Gene,g1\n" * 10_000
REMOTE = Remote("owner/repository", "abc", "data/links.csv", len(TABLE), hashlib.sha256(TABLE).hexdigest())
ADDRESS = "/owner/repository/abc/data/links.csv"
SMALL = replace(EXAMPLES["hetionet"], files=(REMOTE,))


@pytest.fixture
def served(tmp_path, monkeypatch):
    """What the server holds, by address: a file, or the status to answer with."""
    files = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            answer = files.get(self.path, 404)
            status, body = (answer, b"") if isinstance(answer, int) else (200, answer)
            self.send_response(status)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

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
    assert str(raised.value).splitlines()[1:] == [f"  {REMOTE.url}"]
    (tmp_path / "hetionet" / "links.csv").write_bytes(TABLE)
    assert SMALL.load().link_count == 1


def test_the_command_line_gives_each_address_a_line(served, capsys):
    with pytest.raises(SystemExit):
        main(["info", "dblp"])
    lines = capsys.readouterr().err.splitlines()
    addresses = [f"  {file.url}" for file in EXAMPLES["dblp"].files]
    assert len(addresses) > 1
    assert lines[-len(addresses) :] == addresses
    assert lines[-len(addresses) - 1].startswith("Error: ")


@pytest.mark.parametrize(
    ("status", "cause"), [(404, r"no such file \(status 404"), (503, r"failed \(status 503")]
)
def test_a_refusal_is_named(served, status, cause):
    served[ADDRESS] = status
    with pytest.raises(smss.SMSSError, match=cause):
        SMALL.load()


def test_a_silent_server_is_named(served, monkeypatch):
    monkeypatch.setattr(download, "PATIENCE_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("SMSS_MIRROR", f"http://127.0.0.1:{silent.getsockname()[1]}")
        with pytest.raises(smss.SMSSError, match="did not answer"):
            SMALL.load()


def test_a_mirror_that_is_no_address_is_named(served, monkeypatch):
    monkeypatch.setenv("SMSS_MIRROR", "mirror")
    with pytest.raises(smss.SMSSError, match=r"not a web address\. Set SMSS_MIRROR"):
        SMALL.load()


def test_a_full_disk_is_named(served, tmp_path, monkeypatch):
    class Full(io.FileIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    served[ADDRESS] = TABLE
    monkeypatch.setattr("pooch.downloaders.open", Full, raising=False)
    with pytest.raises(smss.SMSSError, match=r"the disk is full\. Make room"):
        SMALL.load()
    assert not list((tmp_path / "hetionet").iterdir())


def test_a_cache_that_cannot_be_written_is_named(served, tmp_path):
    (tmp_path / "hetionet").write_text("a file where the folder should be")
    with pytest.raises(smss.SMSSError, match=r"cannot be written .* Set SMSS_CACHE"):
        SMALL.load()


def test_a_cache_without_permission_is_named(served, monkeypatch):
    def refuse(*args, **options):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr("tempfile.NamedTemporaryFile", refuse)
    with pytest.raises(smss.SMSSError, match=r"cannot be written \(Permission denied\)"):
        SMALL.load()


def test_a_tilde_in_the_cache_means_home(served, tmp_path, monkeypatch):
    served[ADDRESS] = TABLE
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.setenv("SMSS_CACHE", "~/c")
    SMALL.load()
    assert SMALL.cached
    assert list(tmp_path.rglob("*.csv")) == [tmp_path / "home" / "c" / "hetionet" / "links.csv"]


@pytest.mark.parametrize("name", ["dblp", "imdb", "drug-targets", "hetionet"])
def test_real_examples_open_on_a_meaningful_pair(name, served, real_data, links):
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
    if name == "drug-targets":
        drugs, found = network.objects["Drug"], links(network)
        assert (len(drugs), set(drugs.ids) & set(drugs.names)) == (1552, set())
        assert "drug:Metformin ~ indication:Type 2 diabetes mellitus" in found
        assert "drug:Metformin ~ indication:Coma" not in found
        assert "no medical advice" in example.caution
