# gprl: the Glass-Box Physics Rule Learner for earthquakes, from catalog to figures.
#
# In these files "a rule" is mostly what the method learns: a formula that predicts magnitudes. The
# config becomes a table with a row for each such rule, and every row takes the same way:
#
#     catalog -> epochs -> index -> train -> score -> compare -> figures, report
#
# A small search builds its index in memory, so it needs only the catalog.
#
# A *frame* is a region and a target month. An *experiment* is a rule that the config names, with
# the frames on which to show it. A *fair test* sets many rules against simple rivals in all later
# months. A user's study of their own region is one, named own_regions: three small searches for each
# training month. The first of them is also that run's one experiment.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.20")

ROOT = Path(str(workflow.current_basedir))
sys.path.insert(0, str(ROOT / "src"))


include: "workflow/rules/installation.smk"


from gprl.core.errors import reporting
from gprl.plan.internals import SnakemakeRun
from gprl.core.config import check_config_files

this_snakemake = SnakemakeRun(workflow)

if this_snakemake.is_main_process and not this_snakemake.is_module:
    with reporting():
        check_config_files([ROOT / "config.yaml", "config.yaml", *this_snakemake.config_files])


configfile: ROOT / "config.yaml"


# A config.yaml in the working folder changes the defaults.
if Path("config.yaml").exists() and not this_snakemake.is_module:

    configfile: "config.yaml"


include: "workflow/rules/common.smk"  # the plan, and the folders DATA and RUN
include: "workflow/rules/helpers.smk"
include: "workflow/rules/lookups.smk"  # the input functions, with their paths
include: "workflow/rules/catalog.smk"
include: "workflow/rules/epochs.smk"
include: "workflow/rules/index.smk"
include: "workflow/rules/training.smk"
include: "workflow/rules/prediction.smk"
include: "workflow/rules/scoring.smk"
include: "workflow/rules/comparing.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/skill.smk"  # an optional target, apart from the chain
include: "workflow/rules/publishing.smk"  # the other targets


rule all:
    """The figures and tables in paper_figures/, and results/report.html."""
    default_target: True
    input:
        rules.publish_figures.output,
        rules.publish_tables.output,
        rules.publish_run.output if plan.experiments else [],
        rules.collect_rules.output if OWN_COPIES else [],
        rules.frames.output if plan.own_frames else [],
    localrule: True


rule train:
    """Every rule that `all` needs, and nothing after: the part that is worth a cluster."""
    input:
        rule_files_of(all_trained_rows),
        batches_of(all_trained_rows),
        rules.collect_rules.output if OWN_COPIES else [],
    localrule: True
