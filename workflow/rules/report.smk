# Stage 7: the verdicts, the paper's tables and the report.

TABLES = expand(f"{RUN}/tables/{{name}}.csv", name=products.table_names(plan))
with reporting():
    OWN_SETUPS = own_setups(plan)


report: "../captions/workflow.rst"


rule judge_claims:
    """Give the verdicts: on the paper's claims, on the fair tests and on every prediction."""
    input:
        predictions=[
            f"{RUN}/predictions/{name}/{frame}.json"
            for name, row in plan.experiments.items()
            for frame in row.frames
        ],
        figure_data=expand(
            f"{RUN}/figure_data/{{name}}.parquet",
            name=["overview", "published_rule"] if plan.is_papers("published") else [],
        ),
        scores=score_tables("seeds"),
        controls=score_tables("seeds", folder="outcomes"),
        cases=case_outcomes("default"),
        catalog=f"{DATA}/catalog_summary.json",
        stored=[packaged("expected/all_magnitudes.json"), packaged("expected/bundled.json")],
    output:
        verdicts=f"{RUN}/verdicts.json",
        claims=report(f"{RUN}/claims.csv", caption="../captions/claims.rst", category="Results"),
        scores=report(f"{RUN}/scores.csv", caption="../captions/scores.rst", category="Results"),
        evidence=report(
            f"{RUN}/evidence.csv", caption="../captions/evidence.rst", category="Results"
        ),
        controls=multiext(f"{RUN}/controls", ".json", ".csv") if plan.controlled else [],
        earthquakes=f"{RUN}/world_earthquakes.csv" if world_sets(plan, "default") else [],
    log:
        f"{RUN}/logs/judge_claims.log",
    priority: 5
    localrule: True
    conda:
        ENV
    params:
        tests=products.planned_tests(plan),
        stored=stored_experiments(plan, "default"),
        code=code_of("judge_claims.py"),
    script:
        "../scripts/judge_claims.py"


rule make_tables:
    """Fill in the paper's Tables S1 to S6 from this run."""
    input:
        catalog=f"{DATA}/catalog.parquet",
        rules=[f"{RUN}/rules/south.json", f"{RUN}/rules/south_penalty.json"],
        published=PUBLISHED_RULE,
        test=f"{RUN}/predictions/south/north_2019-07.json",
    output:
        about=f"{RUN}/tables.json",
        tables=[report(path, caption="../captions/table.rst", category="Tables") for path in TABLES],
    log:
        f"{RUN}/logs/make_tables.log",
    localrule: True
    conda:
        ENV
    params:
        code=code_of("make_tables.py"),
    script:
        "../scripts/make_tables.py"


rule map_months:
    """Map one rule's zone and its rivals' in every later month, for the report."""
    input:
        unpack(lead_scores),
    output:
        maps=f"{RUN}/month_maps.json",
    log:
        f"{RUN}/logs/map_months.log",
    priority: 5
    localrule: True
    conda:
        ENV
    params:
        row=lead_row,
        code=code_of("map_months.py"),
    script:
        "../scripts/map_months.py"


rule write_report:
    """Write the report as one page, and its abstract and answers as plain text."""
    input:
        verdicts=f"{RUN}/verdicts.json",
        claims=f"{RUN}/claims.csv",
        scores=f"{RUN}/scores.csv",
        evidence=f"{RUN}/evidence.csv",
        maps=f"{RUN}/month_maps.json" if plan.controlled else [],
        earthquakes=f"{RUN}/world_earthquakes.csv" if world_sets(plan, "default") else [],
        explanation=f"{RUN}/explanation.json" if "extra_why" in FIGURES else [],
        tables=TABLES,
        figures=expand(f"{RUN}/figures/{{name}}.png", name=FIGURES),
        rules=[rule_file(row) for row in plan.experiments.values()],
        catalogs=figure_catalogs(FIGURES),
        catalog=f"{DATA}/catalog_summary.json",
        stored=[packaged("expected/all_magnitudes.json"), packaged("expected/bundled.json")],
    output:
        page=f"{RUN}/report.html",
        answers=f"{RUN}/answers.txt",
        abstract=f"{RUN}/abstract.txt",
        run=f"{RUN}/run.json",
        methods=f"{RUN}/methods.txt" if OWN_SETUPS else [],
    log:
        f"{RUN}/logs/write_report.log",
    localrule: True
    conda:
        ENV
    params:
        figures=entries(FIGURES),
        experiments=list(plan.experiments),
        lead=on_demand(products.report_lead, plan),
        own_setups=OWN_SETUPS,
        config=on_demand(json.dumps, plan.method_config),  # so that no brace is a wildcard
        trained=trained_rule_files(),
        code=code_of("write_report.py"),
    script:
        "../scripts/write_report.py"
