import os
import tomllib

from streamlit.web import cli as streamlit

from irp.cli.app import SCRIPT
from tests.cli.support import irp


def test_streamlit_gets_the_script_and_the_options_from_any_folder(tmp_path, monkeypatch, capsys):
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IRP_SCHEDULER", "")
    monkeypatch.setattr(streamlit, "_main_run", lambda script, args, flag_options: calls.append((script, flag_options)))
    options = ("--server.port", 8600, "--scheduler", "tcp://127.0.0.1:8786", "--server.headless=true")
    assert irp(capsys, "app", *options).status == 0
    ((script, flags),) = calls
    assert (script, flags["server_port"], flags["server_headless"]) == (str(SCRIPT), 8600, True)
    assert os.environ["IRP_SCHEDULER"] == "tcp://127.0.0.1:8786"


def test_the_settings_beside_the_script_keep_the_server_on_this_computer():
    settings = tomllib.loads((SCRIPT.parent / ".streamlit" / "config.toml").read_text())
    assert settings["server"]["address"] == "127.0.0.1"
    assert settings["browser"]["gatherUsageStats"] is False
