# Each run keeps its own folder. These rules copy its products to the fixed paths that users open,
# which therefore show the run that was asked for last. All but `publish_run` are targets.


def copies(names, folder, source=RUN):
    return {f"{source}/{name}": f"{folder}/{name}" for name in names}


def figure_copies(of_paper):
    names = [name for name in FIGURES if name.startswith("fig_") == of_paper]
    files = [f"{name}.{kind}" for name in names for kind in ("png", "pdf")]
    return copies(files, "paper_figures", f"{RUN}/figures")


RUN_FILES = [
    "answers.txt",
    "abstract.txt",
    "report.html",
    "evidence.csv",
    "claims.csv",
    "scores.csv",
    "run.json",
]
# For each rule, the path of each copy by that of its original.
COPIES = {
    "figures": figure_copies(of_paper=True)
    | copies([Path(table).name for table in TABLES], "paper_figures", f"{RUN}/tables"),
    "publish_run": copies(RUN_FILES + ["controls.csv"] * bool(plan.controlled), "results")
    | figure_copies(of_paper=False),
    "evidence": copies(
        [Path(path).name for path in rules.compare_evidence.output],
        "results/evidence",
        f"{RUN}/evidence",
    ),
    "ablations": copies(
        [
            f"ablations/{name}"
            for name in ("ablations.csv", "ablations.png", "ablations.pdf", "claims.csv")
        ],
        "results",
    ),
    "frames": copies(
        [f"frames/{name}" for name in ("frames.png", "frames.pdf", "months.csv", "summary.csv")],
        "results",
    ),
    "skill": copies(
        [f"skill/{name}" for name in ("report.html", "scores.csv", "forecasts")], "results"
    ),
}


def originals_of(target):
    with reporting():
        if not COPIES[target]:
            raise InputError("the paper's figures need the paper's experiments in the config")
    return list(COPIES[target])


for target, files in COPIES.items():

    rule:
        name:
            target
        input:
            originals=lambda wildcards, target=target: originals_of(target),
            changed=if_copies_differ(files),
        output:
            [directory(path) if path.endswith("forecasts") else path for path in files.values()],
        log:
            f"results/logs/{target}.log",
        benchmark:
            f"results/logs/{target}.tsv"
        localrule: True
        conda:
            ENV
        resources:
            mem_mb=200,
            runtime=5,
        params:
            beside=list(COPIES["figures"].values()) if target == "publish_run" else [],
        script:
            "../scripts/publish.py"
