# Stage 8: the paper's tables and the reports.

TABLES = expand(f"{RUN}/tables/{{name}}.csv", name=products.table_names(plan))
HAS_WORLD = {size: "world" in plan.fair_tests(size) for size in ("default", "extended")}
with reporting():
    HAS_MAPS = bool(story.rules_to_map(plan).rows)
    HAS_LIST = bool(story.rules_of_main_test(plan).rows)
    OWN_SETUPS = products.own_setups(plan)
    EVIDENCE_FIGURES = figure_list.evidence_figures(plan, "extended")


report: "../captions/workflow.rst"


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


rule list_earthquakes:
    """List each earthquake of the run's main test, with the rules that caught it."""
    input:
        catalog=catalog_of(listed_rows),
        outcomes=scored_files(story.rules_of_main_test, "outcomes"),
    output:
        for_report=f"{RUN}/earthquakes.json",
        table=f"{RUN}/earthquakes.csv",
    log:
        f"{RUN}/logs/list_earthquakes.log",
    localrule: True
    conda:
        ENV
    params:
        rows=described(listed_rows),
        code=code_of("list_earthquakes.py"),
    script:
        "../scripts/list_earthquakes.py"


rule map_months:
    """Map each rule's alarms and its rivals' zones in every later month, for the report."""
    input:
        catalog=catalog_of(mapped_rows),
        scores=scored_files(story.rules_to_map, "scores"),
        outcomes=scored_files(story.rules_to_map, "outcomes"),
    output:
        maps=f"{RUN}/month_maps.json",
    log:
        f"{RUN}/logs/map_months.log",
    priority: EARLY
    localrule: True
    conda:
        ENV
    params:
        rows=described(mapped_rows),
        code=code_of("map_months.py"),
    script:
        "../scripts/map_months.py"


rule explain_alarm:
    """Follow a typical one of those rules through one month, for the report's account of the method."""
    input:
        catalog=catalog_of(explained_rows),
        rules=rule_files_of(explained_rows),
        batches=batches_of(explained_rows),
        fields=fields_of(explained_rows),
        maps=f"{RUN}/month_maps.json" if HAS_MAPS else [],
    output:
        rule_file=f"{RUN}/example/rule.json",
        index_file=f"{RUN}/example/index.parquet",
        cells=f"{RUN}/example/prediction.parquet",
        explanation=f"{RUN}/explanation.json" if "extra_why" in FIGURES else [],
    log:
        f"{RUN}/logs/explain_alarm.log",
    priority: EARLY
    localrule: True
    conda:
        ENV
    params:
        rows=described(explained_rows),
        code=code_of("explain_alarm.py"),
    script:
        "../scripts/explain_alarm.py"


rule write_report:
    """Write the report as one page, and its abstract and answers as plain text."""
    input:
        verdicts=f"{RUN}/verdicts.json",
        claims=f"{RUN}/claims.csv",
        scores=f"{RUN}/scores.csv",
        evidence=f"{RUN}/evidence_for_report.csv",
        maps=f"{RUN}/month_maps.json" if HAS_MAPS else [],
        earthquakes=f"{RUN}/earthquakes.json" if HAS_LIST else [],
        example=f"{RUN}/example/rule.json",
        explanation=f"{RUN}/explanation.json" if "extra_why" in FIGURES else [],
        tables=TABLES,
        figures=files_of(FIGURES, f"{RUN}/figures", without=["pdf"]),
        rules=[rule_file(row) for row in plan.experiments.values()],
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
        config=on_demand(json.dumps, products.settings_in_use(plan)),  # so that no brace is a wildcard
        trained=trained_rule_files,
        code=code_of("write_report.py"),
    script:
        "../scripts/write_report.py"


rule write_evidence_report:
    """Draw the fair tests at their extended size, and put their answers into words."""
    input:
        evidence=f"{RUN}/comparisons/extended/evidence.csv",
        warnings=f"{RUN}/comparisons/extended/warnings.json",
        world_rules=rule_files_of(world_rows),
        world_batch=batches_of(world_rows),
    output:
        answers=f"{RUN}/evidence/answers.txt",
        world_rules=f"{RUN}/evidence/world_rules.json" if HAS_WORLD["extended"] else [],
        figures=files_of(EVIDENCE_FIGURES, f"{RUN}/evidence"),
    log:
        f"{RUN}/logs/write_evidence_report.log",
    localrule: True
    conda:
        ENV
    params:
        figures=entries(EVIDENCE_FIGURES),
        dpi=DPI,
        code=code_of("write_evidence_report.py", EVIDENCE_FIGURES),
    script:
        "../scripts/write_evidence_report.py"
