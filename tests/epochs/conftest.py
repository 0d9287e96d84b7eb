import json

import pytest

from gprl.cli.main import main


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """The warnings in a command's result, each of which must be on standard error too."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        main(list(map(str, words)))
        out, err = capfd.readouterr()
        warnings = json.loads(out)["warnings"]
        assert all(warning in err for warning in warnings)
        return " ".join(warnings)

    return run
