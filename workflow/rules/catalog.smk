# Stage 1: the catalog, from the package, the user's files or an event service.

from gprl.catalog import sources

with reporting():
    SERVICE = sources.service_url(config["catalog"])
    CATALOG_FILES = {name: sources.source_files(source) for name, source in plan.catalogs.items()}
    FINGERPRINTS = {name: sources.fingerprint(files) for name, files in CATALOG_FILES.items()}

if SERVICE:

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
        files=lambda wildcards: [
            file for file in CATALOG_FILES[wildcards.catalog] if not set("{<") & set(str(file))
        ],
        manifest=lambda wildcards: (
            f"{DATA}/download_manifest.json"
            if SERVICE and wildcards.catalog == plan.catalog
            else []
        ),
        changed=if_changed("read_catalog"),
    output:
        catalog=catalog_file("{catalog}"),
        summary=catalog_summary("{catalog}"),
    log:
        f"{ANY_DATA}/logs/read_catalog.log",
    benchmark:
        f"{ANY_DATA}/benchmarks/read_catalog.tsv"
    conda:
        ENV
    resources:
        mem_mb=growing(3000),
        runtime=growing(15),
    params:
        source=lambda wildcards: plan.catalogs[wildcards.catalog],
        options=lambda wildcards: config["catalog_options"],
        fingerprint=lambda wildcards: FINGERPRINTS[wildcards.catalog],
        code=code_of("read_catalog.py"),
    script:
        "../scripts/read_catalog.py"
