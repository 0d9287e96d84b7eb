# The targets. Each run keeps its own folder, and these rules copy its products to the fixed paths
# that users open. So those show the run that was asked for last.

RUN_FILES = ["answers.txt", "abstract.txt", "report.html", "run.json"]
RUN_FILES += ["evidence.csv", "claims.csv", "scores.csv"]
RUN_FILES += ["controls.csv"] if plan.controlled else []
RUN_FILES += ["earthquakes.csv"] if HAS_LIST else []
RUN_FILES += ["methods.txt"] if OWN_SETUPS else []
RUN_FILES += ["comparisons/default/world_earthquakes.csv"] if HAS_WORLD["default"] else []
EVIDENCE_FILES = [*rules.write_evidence_report.output, f"{RUN}/comparisons/extended/evidence.csv"]
EVIDENCE_FILES += [f"{RUN}/comparisons/extended/world_earthquakes.csv"] * HAS_WORLD["extended"]
PAPERS = DRAWN["paper"] | DRAWN["trained"]
# Of our own figures, the others are only in the report.
OURS = {name: entry for name, entry in FIGURES.items() if entry.is_published and name not in PAPERS}
ABLATION_FILES = [*rules.compare_variants.output] * bool(plan.presets.variants)
ABLATION_FILES += [*rules.compare_ablations.output] * plan.presets.has_ablations
PUBLISHED_TABLES = in_folder("paper_figures", TABLES)


rule figures:
    """The paper's figures and tables, in paper_figures/."""
    input:
        required(files_of(PAPERS, "paper_figures") + PUBLISHED_TABLES),
    localrule: True


rule publish_figures:
    """Put the paper's figures in paper_figures/, without waiting for its tables."""
    input:
        originals=files_of(PAPERS, f"{RUN}/figures"),
    output:
        left_in_place(files_of(PAPERS, "paper_figures")),
    log:
        "results/logs/figures.log",
    priority: PAPER_FIGURES
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule publish_tables:
    """Put the paper's tables in paper_figures/."""
    input:
        originals=TABLES,
    output:
        left_in_place(PUBLISHED_TABLES),
    log:
        "results/logs/tables.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule publish_run:
    """Put the report and its tables in results/, and our main figures in paper_figures/."""
    input:
        originals=expand(f"{RUN}/{{file}}", file=RUN_FILES)
        + files_of(OURS, f"{RUN}/figures", without=["json"]),
    output:
        left_in_place(in_folder("results", RUN_FILES)),
        left_in_place(files_of(OURS, "paper_figures", without=["json"])),
    log:
        "results/logs/publish_run.log",
    localrule: True
    conda:
        ENV
    params:
        beside=[*rules.publish_figures.output, *rules.publish_tables.output],
    script:
        "../scripts/publish.py"


rule evidence:
    """Train every rule of the fair tests, and put their results in results/evidence/."""
    input:
        originals=EVIDENCE_FILES,
    output:
        left_in_place(in_folder("results/evidence", EVIDENCE_FILES)),
    log:
        "results/logs/evidence.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule ablations:
    """Put the paper's comparative studies, or those of your variants, in results/ablations/."""
    input:
        originals=ABLATION_FILES,
    output:
        left_in_place(in_folder("results/ablations", ABLATION_FILES)),
    log:
        "results/logs/ablations.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule frames:
    """Put the test of training anew in every month in results/frames/."""
    input:
        originals=rules.compare_frames.output,
    output:
        left_in_place(in_folder("results/frames", rules.compare_frames.output)),
    log:
        "results/logs/frames.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule skill:
    """Put the scores of the monthly forecasts in results/skill/."""
    input:
        originals=expand(f"{RUN}/skill/{{file}}", file=["report.html", "scores.csv", "forecasts"]),
    output:
        left_in_place(["results/skill/report.html", "results/skill/scores.csv"]),
        left_in_place([directory("results/skill/forecasts")]),
    log:
        "results/logs/skill.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"
