# Stage 1: the catalog, from the package, the user's files or an event service.

from gprl.catalog import sources

with reporting():
    SERVICE = sources.service_url(config["catalog"])
    CATALOG_FILES = sources.source_files(config["catalog"])
    CATALOG_FINGERPRINT = sources.fingerprint(CATALOG_FILES)

if SERVICE:
    with reporting():
        for named in INDEXES.values():
            sources.check_downloaded(config, named.region, named.grid.box)

    # No source digest: an edit to the package must not start a download. The windows themselves
    # are no output either, so that Snakemake leaves them alone when a job fails.
    rule download_catalog:
        input:
            changed=if_changed("download_catalog"),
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
            request=sources.download_request(config, f"{DATA}/download_manifest.json"),
        script:
            "../scripts/download_catalog.py"


rule read_catalog:
    input:
        # Snakemake gives { and < a meaning in paths; the fingerprint watches such files too.
        files=[file for file in CATALOG_FILES if not set("{<") & set(str(file))],
        manifest=f"{DATA}/download_manifest.json" if SERVICE else [],
        changed=if_changed("read_catalog"),
    output:
        catalog=f"{DATA}/catalog.parquet",
        summary=CATALOG_SUMMARY,
    log:
        f"{DATA}/logs/read_catalog.log",
    benchmark:
        f"{DATA}/benchmarks/read_catalog.tsv"
    conda:
        ENV
    resources:
        mem_mb=growing(3000),
        runtime=growing(15),
    params:
        source=lambda wildcards: config["catalog"],
        options=lambda wildcards: config["catalog_options"],
        fingerprint=CATALOG_FINGERPRINT,
        code=code_of("read_catalog.py"),
    script:
        "../scripts/read_catalog.py"
