# Stage 8: the claims, the tables and the report.


report: "../captions/workflow.rst"


TABLES = [f"{RUN}/tables/{name}.csv" for name in products.tables(plan)]


rule judge_claims:
    input:
        predictions=[f"{RUN}/predictions/{key}.json" for key in products.predictions(plan)],
        figure_data=[f"{RUN}/figure_data/{name}.parquet" for name in products.figure_data(plan)],
        scores=score_tables("seeds"),
        controls=score_tables("seeds", "outcomes"),
        cases=case_outcomes(DEFAULT),
        catalog=catalog_summary(plan.catalog),
        changed=if_changed("judge_claims"),
    output:
        verdicts=f"{RUN}/verdicts.json",
        claims=report(f"{RUN}/claims.csv", caption="../captions/claims.rst", category="Results"),
        scores=report(f"{RUN}/scores.csv", caption="../captions/scores.rst", category="Results"),
        evidence=report(
            f"{RUN}/evidence.csv", caption="../captions/evidence.rst", category="Results"
        ),
        controls=[f"{RUN}/controls.json", f"{RUN}/controls.csv"] if plan.controlled else [],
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
            catalog=catalog_file(plan.catalog),
            rules=[rule_file(plan.experiments[name]) for name in paper.RETRAINED],
            test=f"{RUN}/predictions/{paper.RETRAINED[0]}/{paper.NORTH.name}.json",
            changed=if_changed("make_tables"),
        output:
            about=f"{RUN}/tables.json",
            tables=[
                report(path, caption="../captions/table.rst", category="Tables") for path in TABLES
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


HAS_MAPS = bool(plan.controlled)

if HAS_MAPS:

    rule map_months:
        input:
            catalog=catalog_file(plan.lead.catalog),
            scores=f"{RUN}/scores/seeds/{plan.lead.catalog}.parquet",
            outcomes=f"{RUN}/outcomes/seeds/{plan.lead.catalog}.parquet",
            changed=if_changed("map_months"),
        output:
            maps=f"{RUN}/month_maps.json",
        log:
            f"{RUN}/logs/map_months.log",
        benchmark:
            f"{RUN}/benchmarks/map_months.tsv"
        localrule: True
        conda:
            ENV
        resources:
            mem_mb=growing(1500),
            runtime=growing(10),
        params:
            row=plan.lead.describe(),
            code=code_of("map_months.py"),
        script:
            "../scripts/map_months.py"


rule write_report:
    input:
        verdicts=rules.judge_claims.output.verdicts,
        claims=rules.judge_claims.output.claims,
        scores=rules.judge_claims.output.scores,
        evidence=rules.judge_claims.output.evidence,
        maps=f"{RUN}/month_maps.json" if HAS_MAPS else [],
        tables=TABLES,
        figures=[f"{RUN}/figures/{name}.png" for name in FIGURES],
        rules=list(map(rule_file, plan.experiments.values())),
        catalog=catalog_summary(plan.catalog),
        changed=if_changed("write_report"),
    output:
        page=f"{RUN}/report.html",
        answers=f"{RUN}/answers.txt",
        abstract=f"{RUN}/abstract.txt",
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
        lead=lambda wildcards: products.report_lead(plan),
        config=json.dumps(plan.method_config),
        trained={name: rule_file(plan.experiments[name]) for name in plan.trained}
        | {f"{row.experiment} {Path(row.id).name}": rule_file(row) for row in SEEDS},
        code=code_of("write_report.py"),
    script:
        "../scripts/write_report.py"
