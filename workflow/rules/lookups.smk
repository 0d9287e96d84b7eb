# From a job's wildcards to its rows of the table of rules, and from a row to its files.


def row_of(wildcards):
    return plan.row(f"{wildcards.study}/{wildcards.name}")


def batch_of(wildcards):
    return plan.batch(f"{wildcards.study}/{wildcards.experiment}")


def priors_of(rows):
    """The files of the priors that other jobs train."""
    return sorted(
        {rule_file(plan.row(row.prior)) for row in rows if row.study != "frames" and row.prior}
    )


def experiment_of(wildcards):
    return plan.experiments[wildcards.experiment]


def frame_of(wildcards):
    return experiment_of(wildcards).frames[wildcards.frame]


def published_index(frame):
    row = plan.experiments[PUBLISHED]
    return index_file(row, row.frames[frame.name])


def scored_in(wildcards):
    return [row for row in plan.scored(wildcards.study) if row.catalog == wildcards.catalog]


def score_tables(study, kind="scores"):
    catalogs = dict.fromkeys(row.catalog for row in plan.scored(study))
    return [f"{RUN}/{kind}/{study}/{catalog}.parquet" for catalog in catalogs]


def catalog_file(catalog):
    return f"{data_folder(catalog)}/catalog.parquet"


def catalog_summary(catalog):
    return f"{data_folder(catalog)}/catalog_summary.json"


def epochs_of(row):
    return f"{data_folder(row.catalog)}/epochs"


def index_file(row, named):
    return f"{data_folder(row.catalog)}/index/{named.index_name}.parquet"


def rule_file(row):
    """A row's rule as a job's input. Table S2 is inside the package, so it has none."""
    return [] if row.stored == PUBLISHED else row.stored or f"{RUN}/{row.id}.json"


def trained_files(rows):
    """What a job must wait for to read these rules: their own files, or their batches' listings."""
    files = (
        f"{RUN}/batches/{row.batch}.json" if is_batched(row) else rule_file(row) for row in rows
    )
    return list(dict.fromkeys(files))


@cache
def cases_of(size):
    with reporting():
        return evidence_cases(plan, size, chosen_experiments(plan, size))


def case_of(wildcards):
    return cases_of(wildcards.size)[wildcards.case]


def case_outcomes(size):
    return [f"{RUN}/evidence/{case}/{size}.parquet" for case in cases_of(size)]
