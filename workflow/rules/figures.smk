# Stage 6: the figures, in four jobs. Each figure's name, caption and inputs are listed in
# src/gprl/paper/figures.yaml or src/gprl/figures/figures.yaml.

with reporting():
    FIGURES = figure_list.all_figures(plan)
DRAWN = figure_list.by_job(plan, FIGURES)


rule draw_paper_figures:
    """Draw Figs. 1 to 4 and S1 to S17, which need no training."""
    input:
        figure_data=expand(
            f"{RUN}/figure_data/{{name}}.parquet", name=["overview", "example", "published_rule"]
        ),
        catalogs=[f"{DATA}/catalog_summary.json"],
    output:
        png=captioned(expand(f"{RUN}/figures/{{name}}.png", name=DRAWN["paper"])),
        pdf=expand(f"{RUN}/figures/{{name}}.pdf", name=DRAWN["paper"]),
    log:
        f"{RUN}/logs/draw_paper_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_paper_figures.tsv"
    priority: FIRST
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["paper"]),
        dpi=DPI,
        code=code_of("draw_figures.py"),
    script:
        "../scripts/draw_figures.py"


rule draw_trained_figures:
    """Draw Fig. 5 (fig_5_large_events) and Fig. S18: rules trained on 1992, tested on 2010.

    Fig. 5 shows both experiments: with the paper's cost, and with our penalty on alarms.
    """
    input:
        predictions=expand(
            f"{RUN}/predictions/{{experiment}}/{{frame}}.parquet",
            experiment=plan.papers_among(["large_event", "large_event_penalty"]),
            frame=["large_1992-04", "large_2010-04"],
        ),
        catalogs=[f"{DATA}/catalog_summary.json"],
    output:
        png=captioned(expand(f"{RUN}/figures/{{name}}.png", name=DRAWN["trained"])),
        pdf=expand(f"{RUN}/figures/{{name}}.pdf", name=DRAWN["trained"]),
    log:
        f"{RUN}/logs/draw_trained_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_trained_figures.tsv"
    priority: FIRST
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["trained"]),
        dpi=DPI,
        code=code_of("draw_figures.py"),
    script:
        "../scripts/draw_figures.py"


rule draw_experiment_figures:
    """Draw our own figures of the catalog, and of each experiment's training and predictions."""
    input:
        sources=figure_inputs(DRAWN["experiment"]),
        catalogs=figure_catalogs(DRAWN["experiment"]),
    output:
        png=captioned(expand(f"{RUN}/figures/{{name}}.png", name=DRAWN["experiment"])),
        pdf=expand(f"{RUN}/figures/{{name}}.pdf", name=DRAWN["experiment"]),
    log:
        f"{RUN}/logs/draw_experiment_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_experiment_figures.tsv"
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["experiment"]),
        dpi=DPI,
        code=code_of("draw_figures.py"),
    script:
        "../scripts/draw_figures.py"


rule draw_verdict_figures:
    """Draw our own figures of the fair tests, from what judge_claims and map_months wrote."""
    input:
        sources=figure_inputs(DRAWN["verdict"]),
        catalogs=figure_catalogs(DRAWN["verdict"]),
    output:
        png=captioned(expand(f"{RUN}/figures/{{name}}.png", name=DRAWN["verdict"])),
        pdf=expand(f"{RUN}/figures/{{name}}.pdf", name=DRAWN["verdict"]),
    log:
        f"{RUN}/logs/draw_verdict_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_verdict_figures.tsv"
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["verdict"]),
        dpi=DPI,
        code=code_of("draw_figures.py"),
    script:
        "../scripts/draw_figures.py"
