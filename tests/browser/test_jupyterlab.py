import os
import secrets
import shutil
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from fiscal_lib.data.paths import NOTEBOOKS


@pytest.fixture
def lab(tmp_path):
    """The address of the primer in a JupyterLab of our own."""
    shutil.copy(NOTEBOOKS / "primer.ipynb", tmp_path)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *(f"--port={port}", f"--IdentityProvider.token={token}", "--expose-app-in-browser"),
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    environment = os.environ | dict.fromkeys(folders, str(tmp_path / ".jupyter"))
    with (tmp_path / "log").open("w") as log:
        server = subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in (tmp_path / "log").read_text():
            assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}/lab/tree/primer.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def test_a_slider_redraws_its_figure(chromium, lab):
    # Tall enough for the whole notebook: JupyterLab does not render cells that are out of view.
    with chromium.new_context(viewport={"width": 1200, "height": 30_000}) as context:
        context.set_default_timeout(180_000)
        page = context.new_page()
        page.goto(lab)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
            " === 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        explorer = page.locator(".widget-vbox:has(.noUi-handle):has(.fl-picture)").first
        picture = explorer.locator(".fl-picture")
        before = picture.inner_html()
        assert "<svg" in before
        explorer.locator(".noUi-handle").first.press("ArrowLeft")
        expect(picture).not_to_have_js_property("innerHTML", before, timeout=120_000)
        assert "<svg" in picture.inner_html()
        assert page.locator("[data-mime-type$='stderr']").all_inner_texts() == []
