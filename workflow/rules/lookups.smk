# From a job's wildcards to its inputs and settings. `plan` is the config as a table with a row for
# each prediction rule: its catalog, its settings, its training month and the months to test. A
# row with `stored` trains nothing: it uses a packaged rule, a user's file or another row's rule.

from gprl.catalog import sources
from gprl.paper.setup import LARGE_EVENT
from gprl.plan import skill, story
from gprl.plan.build import chosen
from gprl.plan.catalogs import catalog_requests
from gprl.plan.own_regions import studied_boxes
from gprl.studies.world.stored_rules import stored_rule_files

# The rows that a job is about. Each of these takes the job's wildcards.


def trained_row(wildcards):
    row = plan.row(wildcards.rule_id)
    if row.batch:
        raise InputError(f"{row.id} is trained in a batch; ask for {RUN}/{row.batch}")
    if row.stored:
        raise InputError(f"{row.id} is not trained; ask for a prediction of it, or for all")
    return row


def batch_rows(wildcards):
    return plan.batch(wildcards.batch)


def scored_rows(wildcards):
    return chosen(plan.score_jobs(wildcards.study), wildcards.job, "scoring job")


def experiment_row(wildcards):
    return chosen(plan.experiments, wildcards.experiment, "experiment")


def copied_rows(wildcards):
    """A user's rules that are trained elsewhere: in a batch, or as the run's experiment."""
    own = [row for row in plan.rows("default") if row.test == "own_regions"]
    return [row for row in own if row.batch or row.stored]


def all_trained_rows(wildcards):
    rows = [*plan.rows("rules"), *plan.rows("seeds"), *plan.rows("default")]
    return [row for row in rows if not row.stored]


def world_rows(wildcards):
    """The rules that the package stores a copy of."""
    return [row for row in plan.rows("extended") if row.id.startswith("world/paper/")]


def listed_rows(wildcards):
    return story.rules_of_main_test(plan).rows


def mapped_rows(wildcards):
    if not (rows := story.rules_to_map(plan).rows):
        raise InputError("the maps of every month need an experiment under `controls`; name one")
    return rows


def explained_rows(wildcards):
    return story.rules_to_explain(plan)


def skill_rows(wildcards):
    return list(skill.scored_rows(plan).values())


# The files of those rows. Each of these takes one of the functions above.


def for_each(rows_of, files_of_row):
    def files(wildcards):
        rows = rows_of(wildcards)
        return [
            file
            for row in (rows if isinstance(rows, list) else [rows])
            for file in files_of_row(row)
        ]

    return files


def distinct(rows_of, files_of_row):
    def files(wildcards):
        return sorted(set(for_each(rows_of, files_of_row)(wildcards)))

    return files


def catalog_of(rows_of):
    return lambda wildcards: f"results/runs/{rows_of(wildcards)[0].catalog}/catalog.parquet"


def epochs_of(row_of):
    return lambda wildcards: f"results/runs/{row_of(wildcards).catalog}/epochs"


def rule_files_of(rows_of):
    """The rules that train_rule makes, and the stored ones, which take the place of its output."""
    return for_each(rows_of, lambda row: [] if row.batch else [rule_file(row)])


def batches_of(rows_of):
    """What train_batch makes for the other rules."""
    return distinct(rows_of, lambda row: [f"{RUN}/batches/{row.batch}.json"] if row.batch else [])


def fields_of(rows_of):
    """The files of the user's own fields, such as heat flow."""
    return distinct(rows_of, lambda row: undated(Path(f.file) for f in row.setup.shape.fields))


def described(rows_of):
    """The rows as plain values, for `params`."""
    return for_each(rows_of, lambda row: [row.describe()])


def rule_file(row):
    if row.stored == "world":
        return packaged(stored_rule_files()[row.name])
    return PUBLISHED_RULE if row.stored == "published" else row.stored or f"{RUN}/{row.file}"


def index_file(row, frame):
    return f"results/runs/{row.catalog}/index/{frame.index_name}.parquet"


# download_catalog, read_catalog and compute_index


def request_of(wildcards):
    return chosen(catalog_requests(plan), wildcards.catalog, "catalog")


def catalog_sources(wildcards):
    """The user's files, or one in the package such as data/bundled_catalog.csv.gz."""
    return undated(sorted(request_of(wildcards).files))


def download_manifest(wildcards):
    is_downloaded = sources.service_url(request_of(wildcards).source)
    return f"{DATA}/download_manifest.json" if is_downloaded else []


def reading_settings(wildcards):
    request = request_of(wildcards)
    studied = studied_boxes(plan.config) if wildcards.catalog == plan.catalog else {}
    return {
        "request": asdict(request),
        "digest": sources.files_digest(request.files),
        "studied": studied,
    }


def index_of(wildcards):
    return plan.index(wildcards.index)


def index_recipe(wildcards):
    return index_of(wildcards).index_recipe


def index_priority(wildcards):
    return FIRST if index_of(wildcards).region == "large" else PAPER_FIGURES


# train_rule and train_batch


def training_priority(wildcards):
    row = trained_row(wildcards)
    if row.study == "rules" and row.experiment in LARGE_EVENT:
        return FIRST if row.is_full_size else PAPER_FIGURES
    return TRAINING


def training_ranks(wildcards):
    row = trained_row(wildcards)
    study = "extended" if row.study in ("evidence", "world") else row.study
    searches = sum(each.is_full_size for each in plan.rows(study) if not each.stored)
    return needs.local_ranks(row, this_snakemake.local_cores, searches)


def training_index(wildcards):
    return index_file(trained_row(wildcards), trained_row(wildcards).train)


def prior_rules(rows_of):
    """The experiments whose last generations start these searches, if the config names any."""

    def prior_of(row):
        return [f"{RUN}/{row.prior}.json"] if (row.prior or "").startswith("rules/") else []

    return distinct(rows_of, prior_of)


def training_setup(wildcards):
    return json.dumps(asdict(trained_row(wildcards).setup))


def job_python(wildcards):
    return python_command(this_snakemake.uses_conda)


# score_rules, and the comparisons


def scoring_priority(wildcards):
    """The maps of every month, and then the report's last figures, wait for the controls."""
    return EARLY if wildcards.study == "seeds" else LONG


def judged_catalog(wildcards):
    row = scored_rows(wildcards)[0]
    is_other = row.judged_on not in ("", row.catalog)
    return f"results/runs/{row.judged_on}/catalog.parquet" if is_other else []


def results_of(study, folder):
    """What score_rules writes for a study in the folder `scores` or `outcomes`."""
    jobs = plan.score_jobs(study).items()
    folders = {job: "gains" if rows[0].test == "information" else folder for job, rows in jobs}
    return [f"{RUN}/{own}/{study}/{job}.parquet" for job, own in folders.items()]


def fair_test_outcomes(wildcards):
    return results_of(wildcards.study, "outcomes")


def control_outcomes(wildcards):
    return results_of("seeds", "outcomes") if wildcards.study == "default" else []


def own_outcomes(wildcards):
    return scored_files(story.rules_of_main_test, "outcomes")(wildcards)


def ablation_catalog(wildcards):
    return f"results/runs/{plan.rows('ablations')[0].catalog}/catalog_summary.json"


# apply_rule and trace_published_rule


def prediction_priority(wildcards):
    return PAPER_FIGURES if wildcards.experiment in LARGE_EVENT else EARLY


def frame_index(wildcards):
    row = experiment_row(wildcards)
    return index_file(row, plan.frame(row, wildcards.frame))


def test_settings(wildcards):
    return experiment_row(wildcards).test_settings


def is_papers(wildcards):
    is_listed = wildcards.frame in experiment_row(wildcards).frames
    return plan.is_papers(wildcards.experiment) and is_listed


def published_index(frame):
    def file(wildcards):
        row = chosen(plan.experiments, "published", "experiment")
        return index_file(row, plan.frame(row, frame))

    return file


# The figures and the report


def figure_inputs(figures):
    """From each figure's entry, so that no rule has to list them again."""
    sources = sorted({path for entry in figures.values() for path in entry.inputs})
    catalogs = sorted({catalog for entry in figures.values() for catalog in entry.catalogs})
    summaries = [f"results/runs/{catalog}/catalog_summary.json" for catalog in catalogs]
    return {"sources": sources, "catalogs": summaries}


def scored_files(rules_of, folder):
    """What score_rules wrote in the folder `scores` or `outcomes` for some of the report's rules."""
    return lambda wildcards: [f"{RUN}/{folder}/{job}.parquet" for job in rules_of(plan).jobs]


def trained_rule_files(wildcards):
    """By the names that run.json gives them."""
    own = {name: rule_file(plan.experiments[name]) for name in plan.trained}
    return own | {f"{row.experiment} {row.name}": rule_file(row) for row in plan.rows("seeds")}
