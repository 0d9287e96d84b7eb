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
from gprl.core.schema import config_schema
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


def keys_in(schema):
    inner = schema.get("items", schema)
    for key, child in inner.get("properties", {}).items():
        yield from (key, *keys_in(child))


def test_the_config_file_names_every_key_of_the_schema():
    words = set(re.findall(r"\w+", (ROOT / "config.yaml").read_text()))
    keys = set(keys_in(config_schema()))
    assert {"reach_km", "afresh", "latitude_minutes"} <= keys <= words


@pytest.mark.slow
def test_the_pictures_of_the_rules_show_the_real_graph():
    def arrows(svg):
        return set(re.findall(r"<title>(\w+)&#45;&gt;(\w+)<", svg))

    real = REFERENCE["rule_edges"]()
    whole, chain = ((ROOT / f"docs/images/{name}.svg").read_text() for name in ("rules", "chain"))
    assert ("compute_index", "train_rule") in real
    assert arrows(whole) == real, "run `make docs`"
    assert len(arrows(chain)) == len(REFERENCE["CHAIN"]) - 1
    named = {rule for *_, rules in REFERENCE["CHAIN"] for rule in rules}
    assert named == set(re.findall(r">(\w+_\w+)<", chain)) <= {feeding for feeding, _ in real}


def test_links_in_the_docs_lead_somewhere_and_every_picture_has_one():
    linked = set()
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            assert not anchor or anchor in anchors_of(target), f"{page.name} links to #{anchor}"
            linked.add(target)
    assert set(ROOT.glob("docs/images/**/*.*")) <= linked


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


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
