"""Files that repeat each other must agree."""

import hashlib
import re
import runpy
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from running import ROOT

import gprl
from gprl.report.expected import KINDS

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
REFERENCE = runpy.run_path(str(ROOT / "tools/make_reference_docs.py"))


def test_the_conda_environment_lists_the_projects_dependencies():
    environment = yaml.safe_load((ROOT / "envs/gprl.yaml").read_text())
    python, *from_conda, _pip, from_pip = environment["dependencies"]
    assert python.startswith(f"python{PROJECT['requires-python']},")
    listed = [each.replace("matplotlib-base", "matplotlib") for each in from_conda]
    assert sorted(listed + from_pip["pip"]) == sorted(PROJECT["dependencies"])


def test_the_pins_satisfy_the_projects_dependencies():
    lines = [
        line
        for path in ROOT.glob("envs/requirements*.txt")
        for line in path.read_text().splitlines()
    ]
    pairs = [line.split(";")[0].split("==") for line in lines if not line.startswith(("#", "--"))]
    pins = {canonicalize_name(name): version for name, version in pairs}
    extras = [each for extra in PROJECT["optional-dependencies"].values() for each in extra]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_citation_has_the_packages_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == gprl.__version__


def test_the_config_reference_is_the_one_that_the_schema_gives():
    assert (ROOT / "docs/configuration.md").read_text() == REFERENCE["configuration_page"](), (
        "run `make docs`"
    )


@pytest.mark.slow
def test_the_picture_of_the_rules_shows_the_real_graph():
    dot, svg = REFERENCE["rule_graph"](), (ROOT / "docs/images/rules.svg").read_text()
    real = set(re.findall(r'"(\w+)" -> "(\w+)"', dot))
    drawn = set(re.findall(r"<title>(\w+)&#45;&gt;(\w+)<", svg))
    assert ("compute_index", "train_rule") in real
    assert drawn == real, "run `make docs`"


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_source_files_that_the_docs_name_exist():
    files = [path.as_posix() for path in ROOT.glob("[!.]*/**/*.py")]
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for name in re.findall(r"`([\w/]+\.py)`", page.read_text()):
            assert any(file.endswith(f"/{name}") for file in files), f"{page.name} names {name}"


def test_the_docs_hold_the_stored_results_and_their_pictures(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    docs = runpy.run_path(str(ROOT / "tools/doc_results.py"))
    stored = docs["all_stored"]()
    texts = {page.name: page.read_text() for page in docs["pages"]()}
    assert set(re.findall(r"<!-- results: (\w+) -->", "".join(texts.values()))) == set(
        docs["BLOCKS"]
    )
    for name, text in texts.items():
        assert docs["filled"](text, stored) == text, f"{name}: run `make renew`"
    pictures = {
        str(path.relative_to(ROOT / "docs/images")): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in ROOT.glob("docs/images/**/*.png")
    }
    assert pictures == {
        name: digest for kind in KINDS for name, digest in stored[kind]["pictures"].items()
    }
