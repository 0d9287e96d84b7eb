# The fair tests besides the world's: in seven regions or the user's own, on a planted precursor,
# beside ETAS, and of the published rule. A case is one of them on one catalog.

EVIDENCE_FIGURES = figure_list.evidence_figures(plan, "extended", f"{RUN}/evidence/evidence.csv")
TRAINS_WORLD = bool(world_sets(plan, "extended"))


rule run_case:
    """Train a case's small rules, and test them on every later month.

    It builds hundreds of monthly indexes in memory, and a planted case adds its made-up events
    there too. The rules are not declared as outputs, so they outlive a failure and serve both sizes.
    """
    input:
        catalog=case_catalog,
        rule_file=PUBLISHED_RULE,
        kernel=KERNEL,
    output:
        outcomes=f"{RUN}/evidence/{{case}}/{{size}}.parquet",
    log:
        f"{RUN}/logs/run_case/{{case}}/{{size}}.log",
    benchmark:
        f"{RUN}/benchmarks/run_case/{{case}}/{{size}}.tsv"
    wildcard_constraints:
        case=r"[\w-]+",
        size="default|extended",
    # The longest start first, so that no core waits long for the last.
    priority: lambda wildcards: 2 + needs.case_work(case_of(wildcards))
    conda:
        ENV
    resources:
        mem_mb=growing(needs.case_memory_mb, case_of),
        runtime=growing(needs.case_minutes, case_of),
    params:
        case=case_description,
        folder=run_folder,
        training=code_of("train_batch.py"),
        code=code_of("run_case.py"),
    script:
        "../scripts/run_case.py"


rule compare_evidence:
    """Tabulate, draw and word the fair tests at their extended size."""
    input:
        cases=case_outcomes("extended"),
        world_rules=on_demand(files_of_set, "paper") if TRAINS_WORLD else [],
    output:
        answers=f"{RUN}/evidence/answers.txt",
        table=f"{RUN}/evidence/evidence.csv",
        earthquakes=f"{RUN}/evidence/world_earthquakes.csv" if TRAINS_WORLD else [],
        world_rules=f"{RUN}/evidence/world_rules.json" if TRAINS_WORLD else [],
        figures=pictures(f"{RUN}/evidence", EVIDENCE_FIGURES),
    log:
        f"{RUN}/logs/compare_evidence.log",
    localrule: True
    conda:
        ENV
    params:
        figures=entries(EVIDENCE_FIGURES),
        dpi=DPI,
        code=code_of("compare_evidence.py"),
    script:
        "../scripts/compare_evidence.py"
