import runpy
import socket
import sys
import tomllib
from pathlib import Path

import pytest
from platformdirs import user_data_path

import smss_core as smss
from smss_core import launcher

ROOT = Path(__file__).parents[1]


@pytest.fixture
def command(monkeypatch):
    """Launch up to the point where Streamlit would take over, and return its command line."""
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: None)
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setattr(launcher, "_launch", launcher.Launch())
    monkeypatch.setattr(sys, "argv", [])

    def launch(*networks, **options):
        launcher.launch(networks, **options)
        return sys.argv

    return launch


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


def test_it_serves_this_machine_only_and_keeps_the_upload_size_in_step(command):
    line = command(limits=smss.Limits(input_bytes=2_000_000_000))
    assert Path(line[2]).samefile(ROOT / "app.py")
    assert {"--server.address=127.0.0.1", "--server.maxUploadSize=2000"} <= set(line)
    assert "--server.allowedHosts=*" not in line


def allowed(line):
    return {word.split("=")[1] for word in line if word.startswith("--server.allowedHosts=")}


def test_further_names_are_written_as_browsers_send_them(command):
    line = command(allow_hosts=["Class.Example.org", "bücher.example", "*.lab.example", "[::1]"])
    further = {"class.example.org", "xn--bcher-kva.example", "*.lab.example", "::1"}
    assert allowed(line) == {"localhost", "127.0.0.1", *further}
    assert {"--server.address=127.0.0.1", "--server.corsAllowedOrigins=class.example.org"} <= set(line)


def test_an_open_address_answers_to_every_name_until_one_is_given(command, monkeypatch):
    monkeypatch.setattr(launcher, "_free_port", lambda *_: 8501)
    assert allowed(command(host="0.0.0.0")) == {"*"}
    assert allowed(command(host="0.0.0.0", allow_hosts="lab")) == {"localhost", "127.0.0.1", "lab"}


@pytest.mark.parametrize("name", ["https://a.example", "a.example:443", "a.example/smss", "a,b", "*", ""])
def test_what_is_no_host_name_is_an_error(command, name):
    with pytest.raises(smss.SMSSError, match="is not a host name"):
        command(allow_hosts=[name])


def test_plain_streamlit_run_is_as_private():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    assert config["server"]["address"] == "127.0.0.1"
    assert config["server"]["maxUploadSize"] * 1_000_000 == smss.Limits().input_bytes
    assert config["browser"]["gatherUsageStats"] is False


def test_a_busy_default_port_gets_another(command, busy_port, monkeypatch):
    monkeypatch.setattr(launcher, "DEFAULT_PORT", busy_port)
    (port,) = (int(word.split("=")[1]) for word in command() if word.startswith("--server.port="))
    assert port != busy_port


def test_a_busy_named_port_is_an_error(command, busy_port):
    with pytest.raises(smss.SMSSError, match=f"Port {busy_port} is busy"):
        command(port=busy_port)


def test_a_bad_network_is_an_error_before_anything_is_served(command, tmp_path):
    with pytest.raises(smss.SMSSError, match=r"absent\.csv"):
        command(str(tmp_path / "absent.csv"))
    assert sys.argv == []


def test_the_files_behind_a_network_are_not_shown_to_other_people(command):
    path = ROOT / "tests" / "reference" / "shapes" / "chain.csv"
    command(str(path))
    assert launcher.launched().files == (smss.File("chain.csv", path.read_bytes()),)
    command(str(path), allow_hosts=["class.example.org"])
    assert (launcher.launched().network.name, launcher.launched().files) == ("chain", ())


def test_work_is_kept_on_ones_own_machine_and_on_a_shared_server_only_if_asked(command, tmp_path):
    def kept(**options):
        command(**options)
        return launcher.launched().folder, launcher.launched().shared

    assert kept() == (user_data_path("smss-explorer", appauthor=False) / "workspaces", False)
    assert kept(keep=False) == (None, False)
    assert kept(allow_hosts=["class.example.org"]) == (None, True)
    assert kept(allow_hosts=["class.example.org"], keep_in=tmp_path / "new") == (tmp_path / "new", True)


def test_a_folder_that_cannot_be_kept_in_is_an_error(command, tmp_path):
    (tmp_path / "file").touch()
    for options, cause in [
        ({"keep_in": tmp_path / "file"}, "it is a file"),
        ({"keep_in": ""}, "needs a folder"),
        ({"keep_in": tmp_path, "keep": False}, "contradict"),
    ]:
        with pytest.raises(smss.SMSSError, match=cause):
            command(**options)


def test_a_file_or_an_example_becomes_the_opening_network(command):
    command(str(ROOT / "tests" / "reference" / "shapes" / "chain.csv"))
    assert launcher.launched().network.name == "chain"
    command("synthetic-biological", keep=False)
    assert launcher.launched() == launcher.Launch(example="synthetic-biological")
