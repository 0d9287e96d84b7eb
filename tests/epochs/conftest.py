import json

import pytest

from gprl.cli.main import main


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """A command's result, whose warnings must be on standard error too; or its one refusal."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            main(list(map(str, words)))
        except SystemExit as stop:
            assert stop.code == 2
            return {"error": capfd.readouterr().err.splitlines()[-1]}
        out, err = capfd.readouterr()
        result = json.loads(out)
        assert all(warning in err for warning in result["warnings"])
        return result | {"warnings": " ".join(result["warnings"]), "error": ""}

    return run
