# Stage 7: figures. The two figures.yaml of the package list each with its inputs and its caption.


def figure_in_report(name):
    # A caption's template cannot tell which of a job's outputs it is for, so each gets a file.
    caption = Path(f".snakemake/captions/{name}.rst").absolute()
    if internals.is_main_process(workflow):
        caption.parent.mkdir(parents=True, exist_ok=True)
        caption.write_text(FIGURES[name].caption, encoding="utf-8")
    return report(
        f"{RUN}/figures/{name}.png",
        caption=str(caption),
        category=FIGURES[name].category,
        labels={"figure": FIGURES[name].title},
    )


for batch, names in products.figure_batches(FIGURES).items():

    rule:
        name:
            f"draw_{batch}"
        input:
            sources=sorted({path for name in names for path in FIGURES[name].inputs}),
            catalogs=sorted(
                {catalog_summary(each) for name in names for each in FIGURES[name].catalogs}
            ),
            changed=if_changed(f"draw_{batch}"),
        output:
            png=[figure_in_report(name) for name in names],
            pdf=[f"{RUN}/figures/{name}.pdf" for name in names],
        log:
            f"{RUN}/logs/draw_{batch}.log",
        benchmark:
            f"{RUN}/benchmarks/draw_{batch}.tsv"
        localrule: True
        conda:
            ENV
        resources:
            mem_mb=growing(2000),
            runtime=growing(15),
        params:
            figures={name: asdict(FIGURES[name]) for name in names},
            dpi=config["figures"]["dpi"],
            code=code_of("draw_figures.py"),
        script:
            "../scripts/draw_figures.py"
