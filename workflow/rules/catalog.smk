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
        catalog=r"(?!world_planted/)[\w-]+",  # plant_foreshocks makes that one
    priority: FIRST
    conda:
        ENV
    resources:
        mem_mb=growing(3000),
        runtime=growing(15),
    params:
        request=lambda wildcards: asdict(request_of(wildcards)),
        digest=catalog_digest,
        studied=studied_in,
        code=code_of("read_catalog.py"),
    script:
        "../scripts/read_catalog.py"
