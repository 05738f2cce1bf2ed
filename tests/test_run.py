"""run.py's own decisions. CI runs the real installation, through ``run.py test``."""

import importlib.util
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).parents[1]


def test_installs_once_and_again_only_when_the_pins_change(tmp_path):
    for name in ("run.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    specification = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    script = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(script)
    script.SCRIPTS.mkdir(parents=True)
    script.PYTHON.touch()
    (script.SCRIPTS / "pip").touch()
    installs = []
    script.run = lambda *command: installs.append(command)
    script.set_up()
    script.set_up()
    assert len(installs) == 1
    (tmp_path / "requirements.txt").write_text("numpy==2.0")
    script.set_up()
    assert len(installs) == 2


def test_serves_on_loopback_at_the_printed_address_even_if_the_port_is_taken(tmp_path):
    shutil.copy(ROOT / "run.py", tmp_path)
    (tmp_path / "_build" / "html").mkdir(parents=True)
    (tmp_path / "_build" / "html" / "index.html").write_text("the book")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [sys.executable, "-c", f"import run; run.serve({taken.getsockname()[1]})"]
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
                assert (
                    build_opener(ProxyHandler({})).open(address, timeout=30).read() == b"the book"
                )
            finally:
                server.terminate()
