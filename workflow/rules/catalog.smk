# Stage 1: each catalog, from the package, the user's files or an event service.


rule download_catalog:
    """Fetch the run's catalog from an event service, in windows of time.

    Snakemake deletes a failed job's outputs, so the fetched windows are not declared as outputs.
    There is no `code` in `params`, so that an edit to the package starts no download.
    """
    output:
        manifest=f"{DATA}/download_manifest.json",
    log:
        f"{DATA}/logs/download_catalog.log",
    benchmark:
        f"{DATA}/benchmarks/download_catalog.tsv"
    localrule: True
    conda:
        ENV
    params:
        request=on_demand(sources.download_request, config, f"{DATA}/download_manifest.json"),
    script:
        "../scripts/download_catalog.py"


rule read_catalog:
    """Turn a catalog's files, or its download, into one table of earthquakes."""
    input:
        files=catalog_sources,
        manifest=download_manifest,
    output:
        catalog="results/runs/{catalog}/catalog.parquet",
        summary="results/runs/{catalog}/catalog_summary.json",
    log:
        "results/runs/{catalog}/logs/read_catalog.log",
    benchmark:
        "results/runs/{catalog}/benchmarks/read_catalog.tsv"
    wildcard_constraints:
        catalog=r"(?!(world|bundled)_planted\w*/)[\w-]+",  # plant_precursors makes those
    priority: FIRST
    conda:
        ENV
    resources:
        mem_mb=growing(3000),
        runtime=growing(15),
    params:
        reading=reading_settings,
        code=code_of("read_catalog.py"),
    script:
        "../scripts/read_catalog.py"


rule plant_precursors:
    """Add made-up small earthquakes before the large ones, to show that the tests can say yes.

    In bundled_planted_k3_0 a precursor has 3 events on average, and 0 is their random seed.
    """
    input:
        catalog="results/runs/{real}/catalog.parquet",
    output:
        catalog="results/runs/{real}_planted{planting}/catalog.parquet",
    log:
        "results/runs/{real}_planted{planting}/logs/plant_precursors.log",
    wildcard_constraints:
        real="world|bundled",
        planting=r"(_k\d+_\d+)?",
    priority: EARLY
    localrule: True
    conda:
        ENV
    params:
        code=code_of("plant_precursors.py"),
    script:
        "../scripts/plant_precursors.py"
