# Stage 7: the figures, in four jobs. Each figure's name, caption and inputs are listed in
# src/gprl/paper/figures.yaml or src/gprl/figures/figures.yaml.

with reporting():
    FIGURES = figure_list.all_figures(plan)
DRAWN = figure_list.by_job(plan, FIGURES)


rule draw_paper_figures:
    """Draw Figs. 1 to 4 and S1 to S17 from figure_data/, which needs no training."""
    input:
        **figure_inputs(DRAWN["paper"]),
    output:
        drawn_by("paper"),
        captions=directory(f"{RUN}/captions/paper"),
    log:
        f"{RUN}/logs/draw_paper_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_paper_figures.tsv"
    priority: PAPER_FIGURES
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["paper"]),
        dpi=DPI,
        code=code_of("draw_figures.py", DRAWN["paper"]),
    script:
        "../scripts/draw_figures.py"


rule draw_trained_figures:
    """Draw Figs. 5 and S18 from predictions/: rules trained on 1992, and tested on 2010."""
    input:
        **figure_inputs(DRAWN["trained"]),
    output:
        drawn_by("trained"),
        captions=directory(f"{RUN}/captions/trained"),
    log:
        f"{RUN}/logs/draw_trained_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_trained_figures.tsv"
    priority: PAPER_FIGURES
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["trained"]),
        dpi=DPI,
        code=code_of("draw_figures.py", DRAWN["trained"]),
    script:
        "../scripts/draw_figures.py"


rule draw_experiment_figures:
    """Draw our own figures of the catalog, and of each experiment's training and predictions."""
    input:
        **figure_inputs(DRAWN["experiment"]),
    output:
        drawn_by("experiment"),
        captions=directory(f"{RUN}/captions/experiment"),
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
        code=code_of("draw_figures.py", DRAWN["experiment"]),
    script:
        "../scripts/draw_figures.py"


rule draw_verdict_figures:
    """Draw our own figures of the verdicts, from what judge_claims and map_months wrote."""
    input:
        **figure_inputs(DRAWN["verdict"]),
    output:
        drawn_by("verdict"),
        captions=directory(f"{RUN}/captions/verdict"),
    log:
        f"{RUN}/logs/draw_verdict_figures.log",
    benchmark:
        f"{RUN}/benchmarks/draw_verdict_figures.tsv"
    priority: EARLY
    localrule: True
    conda:
        ENV
    params:
        figures=entries(DRAWN["verdict"]),
        dpi=DPI,
        code=code_of("draw_figures.py", DRAWN["verdict"]),
    script:
        "../scripts/draw_figures.py"
