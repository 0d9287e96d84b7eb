import ast
import re
import subprocess
import sys

import pytest
from running import ROOT

from gprl.core.code_digest import files_used
from gprl.core.storage import PACKAGE

SCRIPTS = ROOT / "workflow/scripts"
RULES = "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
# These change no result, and neither does what only they import.
MESSAGES_AND_STAMPS = (
    r"^__init__|moved|version|errors|machine|fingerprints|code_digest|plan/jobs|rule/scale"
)


def names_used(script):
    return {path.relative_to(PACKAGE).as_posix() for path in files_used(script) - {script}}


@pytest.mark.parametrize("script", ["train_batch.py", "score_rules.py", "read_catalog.py"])
def test_the_digest_covers_every_module_that_python_itself_loads(script):
    tree = ast.parse((SCRIPTS / script).read_text())
    imports = [ast.unparse(node) for node in tree.body if isinstance(node, ast.ImportFrom)]
    listing = "import sys\nfor m in list(sys.modules.values()): print(getattr(m, '__file__', ''))"
    files = subprocess.check_output(
        [sys.executable, "-c", "\n".join([*imports, listing])], text=True
    )
    loaded = set(re.findall(rf"^{re.escape(str(PACKAGE))}/(.*)", files, re.MULTILINE))
    assert len(loaded) > 30
    missed = loaded - names_used(SCRIPTS / script)
    assert [name for name in missed if not re.search(MESSAGES_AND_STAMPS, name)] == []


@pytest.mark.parametrize(
    ("script", "used", "unused"),
    [
        ("forecast_rates.py", "forecasting/models/etas/fit.py", "forecasting/scoring/molchan.py"),
        ("forecast_rates.py", "data/rate_rule.json", "data/basemap.json.gz"),
        ("draw_figures.py", "figures/style.py", "report/pages.py"),
        ("write_report.py", "report/templates/page.html", "cli/main.py"),
        ("apply_rule.py", "data/published_rule.json", "figures/maps.py"),
    ],
)
def test_it_follows_modules_named_in_strings_and_data_files(script, used, unused):
    names = names_used(SCRIPTS / script)
    assert (used in names, unused in names) == (True, False)


def test_each_rule_has_the_digest_of_its_own_script():
    pairs = re.findall(r'(?:code_of\("(\S+)".*)?\s+script:\s+"../scripts/(\S+)"', RULES)
    assert {script for _, script in pairs} == {path.name for path in SCRIPTS.glob("*.py")}
    # An edit must not start a download, and a copy is checked against its original.
    others = {script for digested, script in pairs if digested != script}
    assert others == {"download_catalog.py", "publish.py"}
