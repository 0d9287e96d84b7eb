# gprl: the Glass-Box Physics Rule Learner for earthquakes, from catalog to figures.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

ROOT = Path(workflow.snakefile).parent
sys.path.insert(0, str(ROOT / "src"))

from gprl.core.errors import reporting
from gprl.plan.config import check_config_files

if workflow.is_main_process and workflow.snakefile == workflow.main_snakefile:
    with reporting():
        check_config_files([ROOT / "config.yaml", "config.yaml", *workflow.overwrite_configfiles])


configfile: ROOT / "config.yaml"


# A config.yaml in the working folder changes the defaults, unless another workflow imports this one.
if Path("config.yaml").exists() and workflow.snakefile == workflow.main_snakefile:

    configfile: "config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/catalog.smk"
include: "workflow/rules/epochs.smk"
include: "workflow/rules/index.smk"
include: "workflow/rules/training.smk"
include: "workflow/rules/evaluation.smk"
include: "workflow/rules/seeds.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/ablations.smk"
include: "workflow/rules/frames.smk"
include: "workflow/rules/skill.smk"


rule all:
    """The figures and tables in paper_figures/, and results/report.html."""
    default_target: True
    input:
        rules.publish_run.output if plan.experiments else [],
        rules.frames.output if plan.series else [],
    localrule: True


rule train:
    """Every rule of the experiments, and nothing after: the part that is worth a cluster."""
    input:
        [rule_file(name) for name in plan.trained],
        [seed_files(name) for name in REPEATS],
    localrule: True
