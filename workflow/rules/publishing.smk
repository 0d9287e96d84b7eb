# The targets. Each run keeps its own folder, and these rules copy its products to the fixed paths
# that users open. So those show the run that was asked for last.

RUN_FILES = ["answers.txt", "abstract.txt", "report.html", "run.json"]
RUN_FILES += ["evidence.csv", "claims.csv", "scores.csv"]
RUN_FILES += ["controls.csv"] if plan.controlled else []
RUN_FILES += ["world_earthquakes.csv"] if world_sets(plan, "default") else []
RUN_FILES += ["methods.txt"] if OWN_SETUPS else []
EVIDENCE_FILES = [Path(path).name for path in rules.compare_evidence.output]
ABLATION_FILES = [Path(path).name for path in rules.compare_ablations.output]
FRAME_FILES = [Path(path).name for path in rules.compare_frames.output]
PAPERS, OURS = [*DRAWN["paper"], *DRAWN["trained"]], [*DRAWN["experiment"], *DRAWN["verdict"]]
PUBLISHED_TABLES = [f"paper_figures/{Path(table).name}" for table in TABLES]


rule figures:
    """The paper's figures and tables, in paper_figures/."""
    input:
        required(pictures("paper_figures", PAPERS) + PUBLISHED_TABLES),
    localrule: True


rule publish_figures:
    """Put the paper's figures in paper_figures/, without waiting for its tables."""
    input:
        originals=pictures(f"{RUN}/figures", PAPERS),
    output:
        copies(pictures("paper_figures", PAPERS)),
    log:
        "results/logs/figures.log",
    priority: FIRST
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
        copies(PUBLISHED_TABLES),
    log:
        "results/logs/tables.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule publish_run:
    """Put the report and its tables in results/, and our own figures in paper_figures/."""
    input:
        originals=expand(f"{RUN}/{{file}}", file=RUN_FILES) + pictures(f"{RUN}/figures", OURS),
    output:
        copies(expand("results/{file}", file=RUN_FILES)),
        copies(pictures("paper_figures", OURS)),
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
        originals=expand(f"{RUN}/evidence/{{file}}", file=EVIDENCE_FILES),
    output:
        copies(expand("results/evidence/{file}", file=EVIDENCE_FILES)),
    log:
        "results/logs/evidence.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"


rule ablations:
    """Put the paper's comparative studies in results/ablations/."""
    input:
        originals=expand(f"{RUN}/ablations/{{file}}", file=ABLATION_FILES),
    output:
        copies(expand("results/ablations/{file}", file=ABLATION_FILES)),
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
        originals=expand(f"{RUN}/frames/{{file}}", file=FRAME_FILES),
    output:
        copies(expand("results/frames/{file}", file=FRAME_FILES)),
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
        copies(["results/skill/report.html", "results/skill/scores.csv"]),
        copies([directory("results/skill/forecasts")]),
    log:
        "results/logs/skill.log",
    localrule: True
    conda:
        ENV
    script:
        "../scripts/publish.py"
