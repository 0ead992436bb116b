"""The explorer behind nginx, configured as docs/serving.md says. Chromium takes *.localhost for loopback."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.server import free_port, listening

playwright = pytest.importorskip("playwright.sync_api")

MANUAL = (Path(__file__).parents[2] / "docs" / "serving.md").read_text(encoding="utf-8")
NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
STRANGER = {"ignore_https_errors": True}
PUPIL = STRANGER | {"http_credentials": {"username": "class", "password": "secret"}}

pytestmark = pytest.mark.skipif(not (NGINX and shutil.which("openssl")), reason="needs nginx and openssl")


@pytest.fixture(scope="module")
def port(serve, tmp_path_factory):
    """The proxy's port."""
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()

    def openssl(line):
        return subprocess.check_output(
            ["openssl", *line.split()], cwd=folder, stderr=subprocess.PIPE
        ).decode()

    openssl("req -x509 -newkey rsa:2048 -nodes -subj /CN=smss.localhost -keyout smss.key -out smss.crt")
    (folder / "smss.passwords").write_text(f"class:{openssl('passwd -apr1 secret')}")
    site = re.search(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)[1]
    for written, here in {
        "listen 443": f"listen 127.0.0.1:{port}",
        "smss.example.org": "smss.localhost",
        "/etc/nginx": str(folder),
        "http://127.0.0.1:8501": serve("--allow-host=smss.localhost", "--allow-host=second.localhost"),
    }.items():
        assert written in site
        site = site.replace(written, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder / 'pid'}; events {{}}\n"
        f"http {{ access_log off; {scratch}\n{site} }}"
    )
    with listening([NGINX, "-e", "stderr", "-c", folder / "nginx.conf"], "127.0.0.1", port):
        yield port


def test_a_visitor_with_the_password_uploads_and_downloads(visit, port):
    app = visit(f"https://smss.localhost:{port}", "/import", **PUPIL)
    rows = "".join(f"Author,{'Ana' * 400}{row},Paper,p{row % 7}\n" for row in range(1000))
    table = f"source_type,source,target_type,target\n{rows}".encode()
    assert len(table) > 2**20
    app.upload({"name": "large.csv", "mimeType": "text/csv", "buffer": table})
    playwright.expect(app.page.get_by_text("1,007 objects, 1,000 links").first).to_be_visible()
    app.page.get_by_role("tab", name="Recipe").click()
    with app.page.expect_download() as download:
        app.button("Download the recipe").click()
    assert b"large.csv" in download.value.path().read_bytes()


def test_the_password_and_an_allowed_name_are_both_needed(chromium, port):
    def answer(name, profile):
        """The status of a plain page, and whether the explorer's socket opens from there."""
        with chromium.new_context(**profile) as context:
            page = context.new_page()
            status = page.goto(f"https://{name}:{port}/_stcore/health").status
            return status, page.evaluate(
                """() => new Promise(done => {
                    const socket = new WebSocket(`wss://${location.host}/_stcore/stream`);
                    socket.onopen = () => done(true);
                    socket.onclose = () => done(false);
                })"""
            )

    assert answer("second.localhost", PUPIL) == (200, True)
    assert answer("other.localhost", PUPIL) == (200, False)
    try:
        assert answer("smss.localhost", STRANGER) == (401, False)
    except playwright.Error as error:
        # The headless shell shows the refusal. The whole browser ends the navigation instead.
        assert "ERR_INVALID_AUTH_CREDENTIALS" in str(error)
