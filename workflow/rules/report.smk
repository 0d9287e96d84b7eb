# Stage 8: the claims, the tables and the report, then their copies at the fixed paths.


report: "../captions/workflow.rst"


TABLES = {name: f"{RUN}/tables/{name}.csv" for name in products.tables(plan)}
PUBLISHED_FILES = {
    f"{RUN}/report.html": "results/report.html",
    f"{RUN}/claims.csv": "results/claims.csv",
    f"{RUN}/scores.csv": "results/scores.csv",
    f"{RUN}/run.json": "results/run.json",
    **({f"{RUN}/controls.csv": "results/controls.csv"} if plan.controlled else {}),
    **{path: f"paper_figures/{name}.csv" for name, path in TABLES.items()},
    **{
        f"{RUN}/figures/{name}.{kind}": f"paper_figures/{name}.{kind}"
        for name in FIGURES
        for kind in ("png", "pdf")
    },
    f"{RUN}/answers.txt": "results/answers.txt",
}


rule judge_claims:
    input:
        predictions=[f"{RUN}/predictions/{key}.json" for key in products.predictions(plan)],
        figure_data=[f"{RUN}/figure_data/{name}.parquet" for name in products.figure_data(plan)],
        seeds=[f"{RUN}/seeds/{name}.json" for name in REPEATS],
        controls=[f"{RUN}/controls.json"] if plan.controlled else [],
        catalog=CATALOG_SUMMARY,
        changed=if_changed("judge_claims"),
    output:
        verdicts=f"{RUN}/verdicts.json",
        claims=report(f"{RUN}/claims.csv", caption="../captions/claims.rst", category="Results"),
        scores=report(f"{RUN}/scores.csv", caption="../captions/scores.rst", category="Results"),
    log:
        f"{RUN}/logs/judge_claims.log",
    benchmark:
        f"{RUN}/benchmarks/judge_claims.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        predictions=products.predictions(plan),
        code=code_of("judge_claims.py"),
    script:
        "../scripts/judge_claims.py"


if TABLES:

    rule make_tables:
        input:
            catalog=f"{DATA}/catalog.parquet",
            rules=[rule_file(name) for name in paper.RETRAINED],
            test=f"{RUN}/predictions/{paper.RETRAINED[0]}/{paper.NORTH.name}.json",
            changed=if_changed("make_tables"),
        output:
            about=f"{RUN}/tables.json",
            tables=[
                report(path, caption="../captions/table.rst", category="Tables")
                for path in TABLES.values()
            ],
        log:
            f"{RUN}/logs/make_tables.log",
        benchmark:
            f"{RUN}/benchmarks/make_tables.tsv"
        localrule: True
        conda:
            ENV
        resources:
            mem_mb=growing(1500),
            runtime=growing(10),
        params:
            code=code_of("make_tables.py"),
        script:
            "../scripts/make_tables.py"


rule write_report:
    input:
        verdicts=rules.judge_claims.output.verdicts,
        claims=rules.judge_claims.output.claims,
        scores=rules.judge_claims.output.scores,
        tables=list(TABLES.values()),
        figures=[f"{RUN}/figures/{name}.png" for name in FIGURES],
        rules=[rule_file(name) for name in plan.experiments],
        catalog=CATALOG_SUMMARY,
        changed=if_changed("write_report"),
    output:
        page=f"{RUN}/report.html",
        answers=f"{RUN}/answers.txt",
        run=f"{RUN}/run.json",
    log:
        f"{RUN}/logs/write_report.log",
    benchmark:
        f"{RUN}/benchmarks/write_report.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        figures=[asdict(figure) for figure in FIGURES.values()],
        experiments={name: each.stored == PUBLISHED for name, each in plan.experiments.items()},
        config=json.dumps(plan.method_config),
        trained={name: rule_file(name) for name in plan.trained}
        | {f"{name} {Path(file).stem}": file for name in REPEATS for file in seed_files(name)},
        code=code_of("write_report.py"),
    script:
        "../scripts/write_report.py"


rule publish_run:
    """Each run keeps its own folder. The fixed paths show the run that was asked for last."""
    input:
        originals=list(PUBLISHED_FILES),
        changed=if_copies_differ(PUBLISHED_FILES, PUBLISHED_FILES.values()),
    output:
        list(PUBLISHED_FILES.values())[:-1],
        answers="results/answers.txt",
    log:
        "results/logs/publish_run.log",
    benchmark:
        "results/logs/publish_run.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=200,
        runtime=5,
    script:
        "../scripts/publish.py"
