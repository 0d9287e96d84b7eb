# The four experiments that ask whether the method predicts. Their rows come in cases of one catalog.


rule run_case:
    """Train a case's small rules, and test them on every later month.

    The rules' files are no outputs. So they outlive a failed job, and both sizes share them.
    """
    input:
        catalog=lambda wildcards: (
            catalog_file(plan.catalog) if case_of(wildcards).uses_own_catalog else []
        ),
        changed=if_changed("run_case"),
    output:
        outcomes=f"{RUN}/evidence/{{case}}/{{size}}.parquet",
    log:
        f"{RUN}/logs/run_case/{{case}}/{{size}}.log",
    benchmark:
        f"{RUN}/benchmarks/run_case/{{case}}/{{size}}.tsv"
    wildcard_constraints:
        case=r"\w+",
        size=f"{DEFAULT}|{EXTENDED}",
    # The longest start first, so that no core waits long for the last.
    priority: lambda wildcards: needs.case_work(case_of(wildcards))
    conda:
        ENV
    resources:
        mem_mb=growing(needs.case_memory_mb, case_of),
        runtime=growing(needs.case_minutes, case_of),
    params:
        case=lambda wildcards: case_of(wildcards).describe(),
        folder=lambda wildcards: RUN,
        training=code_of("train_batch.py"),
        code=code_of("run_case.py"),
    script:
        "../scripts/run_case.py"


EXTENDED_FIGURES = products.evidence_figures(plan, EXTENDED)


rule compare_evidence:
    """The experiments at their extended size, beside the verdicts of their default size."""
    input:
        cases=lambda wildcards: case_outcomes(EXTENDED),
        changed=if_changed("compare_evidence"),
    output:
        answers=f"{RUN}/evidence/answers.txt",
        table=f"{RUN}/evidence/evidence.csv",
        figures=[
            f"{RUN}/evidence/{name}.{kind}" for name in EXTENDED_FIGURES for kind in ("png", "pdf")
        ],
    log:
        f"{RUN}/logs/compare_evidence.log",
    benchmark:
        f"{RUN}/benchmarks/compare_evidence.tsv"
    localrule: True
    conda:
        ENV
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    params:
        default_rules=lambda wildcards: default_rules(plan),
        figures={name: asdict(entry) for name, entry in EXTENDED_FIGURES.items()},
        dpi=config["figures"]["dpi"],
        code=code_of("compare_evidence.py"),
    script:
        "../scripts/compare_evidence.py"
