# gprl: the Glass-Box Physics Rule Learner for earthquakes, from catalog to figures.
#
# In these files "a rule" is what the method learns: a formula that predicts magnitudes. An
# experiment is one rule with its frames, and a frame is a region and a target month.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.20")

ROOT = Path(str(workflow.current_basedir))
sys.path.insert(0, str(ROOT / "src"))


include: "workflow/rules/installation.smk"


from gprl.core.errors import reporting
from gprl.plan import internals
from gprl.core.config import check_config_files

IS_IMPORTED = internals.is_module(workflow)  # with `include`, it runs as it does by itself

if internals.is_main_process(workflow) and not IS_IMPORTED:
    with reporting():
        check_config_files([ROOT / "config.yaml", "config.yaml", *internals.config_files(workflow)])


configfile: ROOT / "config.yaml"


# A config.yaml in the working folder changes the defaults.
if Path("config.yaml").exists() and not IS_IMPORTED:

    configfile: "config.yaml"


include: "workflow/rules/common.smk"  # the plan, and the folders DATA and RUN
include: "workflow/rules/helpers.smk"
include: "workflow/rules/lookups.smk"  # the input functions, with their paths
# The paper's chain:
include: "workflow/rules/catalog.smk"
include: "workflow/rules/epochs.smk"
include: "workflow/rules/index.smk"
include: "workflow/rules/training.smk"
include: "workflow/rules/prediction.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
# Our tests of it, and the targets:
include: "workflow/rules/studies.smk"
include: "workflow/rules/world.smk"
include: "workflow/rules/evidence.smk"
include: "workflow/rules/skill.smk"
include: "workflow/rules/publishing.smk"


rule all:
    """The figures and tables in paper_figures/, and results/report.html."""
    default_target: True
    input:
        rules.publish_figures.output,
        rules.publish_tables.output,
        rules.publish_run.output if plan.experiments else [],
        rules.frames.output if plan.own_frames else [],
    localrule: True


rule train:
    """Every rule of the experiments, and nothing after: the part that is worth a cluster."""
    input:
        trained_files([*(plan.experiments[name] for name in plan.trained), *plan.seeds]),
    localrule: True
