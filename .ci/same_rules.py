"""After a quick run of the target `train` in this folder: its rules are the stored ones."""

from gprl.report.expected import parameters_of
from gprl.studies.stored import stored_results

stored = stored_results("quick")["rules"]
run = "results/runs/bundled/quick"
# `south` is in rules/south.json, and `south seed_1` in seeds/south/seed_1.json.
files = {
    name: f"{run}/{'seeds' if ' ' in name else 'rules'}/{name.replace(' ', '/')}.json"
    for name in stored
}
assert parameters_of(files) == stored, "the rules differ from the stored ones"
