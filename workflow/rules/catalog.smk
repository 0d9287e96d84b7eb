# Stage 1: the catalog, from the package, the user's files or an event service.

from gprl.catalog.sources import download_request, service_url, source_files

if service_url(config["catalog"]):

    # No source digest: an edit to the package must not start a download. The windows themselves
    # are no output either, so that Snakemake leaves them alone when a job fails.
    rule download_catalog:
        output:
            manifest=f"{DATA}/download_manifest.json",
        log:
            f"{DATA}/logs/download_catalog.log",
        benchmark:
            f"{DATA}/benchmarks/download_catalog.tsv"
        localrule: True
        conda:
            ENV
        resources:
            mem_mb=1000,
            runtime=240,
        params:
            request=download_request(config),
        script:
            "../scripts/download_catalog.py"


rule read_catalog:
    input:
        files=lambda wildcards: source_files(config["catalog"]),
        manifest=f"{DATA}/download_manifest.json" if service_url(config["catalog"]) else [],
    output:
        catalog=f"{DATA}/catalog.parquet",
        summary=f"{DATA}/catalog_summary.json",
    log:
        f"{DATA}/logs/read_catalog.log",
    benchmark:
        f"{DATA}/benchmarks/read_catalog.tsv"
    conda:
        ENV
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        source=lambda wildcards: config["catalog"],
        options=lambda wildcards: config["catalog_options"],
        code=code("catalog"),
    script:
        "../scripts/read_catalog.py"
