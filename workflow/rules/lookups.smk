# From a job's wildcards to its inputs and settings. The config expands into a table with a row for
# each prediction rule, which has its catalog, its frames and its settings.

from gprl.catalog import sources
from gprl.paper.setup import LARGE_EVENT
from gprl.plan import skill
from gprl.plan.build import chosen, is_batched, is_full_size
from gprl.plan.catalogs import catalog_requests
from gprl.plan.evidence import own_setups, planned_cases, stored_experiments, world_sets
from gprl.plan.own_regions import studied_boxes
from gprl.plan.world import catalog_of
from gprl.studies.world import design as world
from gprl.studies.world.stored_rules import stored_rule_files

# The files of a row.


def epochs_folder(row):
    return f"results/runs/{row.catalog}/epochs"


def index_file(row, frame):
    return f"results/runs/{row.catalog}/index/{frame.index_name}.parquet"


def rule_file(row):
    return PUBLISHED_RULE if row.stored == "published" else row.stored or f"{RUN}/{row.id}.json"


def listing_file(row):
    return f"{RUN}/batches/{row.batch}.json"


def fields_of(subject_of):
    """The files of the user's own fields, such as heat flow, in a job's row or rows."""

    def files(wildcards):
        subject = subject_of(wildcards)
        rows = subject if isinstance(subject, list) else [subject]
        return undated({Path(field.file) for row in rows for field in row.setup.shape.fields})

    return files


def trained_files(rows):
    return sorted({listing_file(row) if is_batched(row) else rule_file(row) for row in rows})


# download_catalog, read_catalog and compute_index


def request_of(wildcards):
    return chosen(catalog_requests(plan), wildcards.catalog, "catalog")


def catalog_sources(wildcards):
    """The user's files, or one in the package such as data/bundled_catalog.csv.gz."""
    return undated(request_of(wildcards).files)


def download_manifest(wildcards):
    is_downloaded = sources.service_url(request_of(wildcards).source)
    return f"{DATA}/download_manifest.json" if is_downloaded else []


def catalog_digest(wildcards):
    return sources.files_digest(request_of(wildcards).files)


def studied_in(wildcards):
    return studied_boxes(plan.config) if wildcards.catalog == plan.catalog else {}


def index_of(wildcards):
    return plan.index(wildcards.index)


def index_recipe(wildcards):
    return index_of(wildcards).index_recipe


def index_priority(wildcards):
    """Those of Fig. 5 must be ready when the kernel is, as its search is the longest step to it."""
    return FIRST + 1 if index_of(wildcards).region == "large" else FIRST


# train_rule and train_batch


def row_of(wildcards):
    row = plan.row(f"{wildcards.study}/{wildcards.name}")
    if not row.train:
        raise InputError(f"{row.id} is not trained; ask for a prediction of it, or for all")
    return row


def training_priority(wildcards):
    """The rules of Fig. 5 come before all others, and a long search before a short one."""
    row = row_of(wildcards)
    in_figure = row.study == "rules" and row.experiment in LARGE_EVENT
    return (FIRST if in_figure else 20) + is_full_size(row)


def training_ranks(wildcards):
    row = row_of(wildcards)
    searches = sum(is_full_size(each) for each in plan.rows(row.study) if each.train)
    return needs.local_ranks(row, internals.local_cores(workflow), searches)


def training_index(wildcards):
    return index_file(row_of(wildcards), row_of(wildcards).train)


def training_epochs(wildcards):
    return epochs_folder(row_of(wildcards))


def prior_rule(wildcards):
    """The rule whose last generation starts the search, if the config names one."""
    prior = row_of(wildcards).prior
    return f"{RUN}/{prior}.json" if prior else []


def training_setup(wildcards):
    return json.dumps(asdict(row_of(wildcards).setup))


def batch_of(wildcards):
    return plan.batch(f"{wildcards.study}/{wildcards.experiment}")


def batch_catalog(wildcards):
    return f"results/runs/{batch_of(wildcards)[0].catalog}/catalog.parquet"


def batch_priors(wildcards):
    """Those that other jobs train."""
    rows = batch_of(wildcards)
    priors = {row.prior for row in rows if row.prior} - {row.id for row in rows}
    return [f"{RUN}/{prior}.json" for prior in sorted(priors)]


# apply_rule, compute_illustrations and trace_published_rule


def experiment_of(wildcards):
    return chosen(plan.experiments, wildcards.experiment, "experiment")


def prediction_priority(wildcards):
    return FIRST if wildcards.experiment in LARGE_EVENT else 5


def experiment_rule(wildcards):
    """What train_rule wrote as rules/EXPERIMENT.json; or the published rule, or the user's."""
    return rule_file(experiment_of(wildcards))


def frame_index(wildcards):
    row = experiment_of(wildcards)
    return index_file(row, plan.frame(row, wildcards.frame))


def experiment_epochs(wildcards):
    return epochs_folder(experiment_of(wildcards))


def test_settings(wildcards):
    return experiment_of(wildcards).test_settings


def is_papers(wildcards):
    return (
        plan.is_papers(wildcards.experiment) and wildcards.frame in experiment_of(wildcards).frames
    )


def published_index(frame):
    def file(wildcards):
        row = chosen(plan.experiments, "published", "experiment")
        return index_file(row, plan.frame(row, frame))

    return file


# score_rules, compare_ablations, compare_frames, run_case and compare_evidence


def scored_in(wildcards):
    by_catalog = {}
    for row in plan.scored(wildcards.study):
        by_catalog.setdefault(row.catalog, []).append(row)
    return chosen(by_catalog, wildcards.catalog, f"{wildcards.study} on the catalog")


def scored_rules(wildcards):
    return [rule_file(row) for row in scored_in(wildcards) if not is_batched(row)]


def scored_batches(wildcards):
    return sorted({listing_file(row) for row in scored_in(wildcards) if is_batched(row)})


def score_tables(study, folder="scores"):
    def files(wildcards):
        catalogs = dict.fromkeys(row.catalog for row in plan.scored(study))
        return [f"{RUN}/{folder}/{study}/{catalog}.parquet" for catalog in catalogs]

    return files


def ablation_catalog(wildcards):
    return f"results/runs/{plan.scored('ablations')[0].catalog}/catalog_summary.json"


def case_of(wildcards):
    return chosen(planned_cases(plan, wildcards.size), wildcards.case, "case")


def case_catalog(wildcards):
    return f"results/runs/{case_of(wildcards).catalog}/catalog.parquet"


def case_description(wildcards):
    return case_of(wildcards).describe()


def case_outcomes(size):
    def files(wildcards):
        of_world = expand(
            f"{RUN}/outcomes/world/{{rule_set}}/part_{{part}}.parquet",
            rule_set=world_sets(plan, size),
            part=range(1, world.PARTS + 1),
        )
        others = [f"{RUN}/evidence/{case}/{size}.parquet" for case in planned_cases(plan, size)]
        return of_world + others

    return files


# score_world


def world_catalog(wildcards):
    return f"results/runs/{catalog_of(wildcards.rule_set)}/catalog.parquet"


def world_rules(wildcards):
    return files_of_set(wildcards.rule_set)


def files_of_set(rule_set):
    """Such as world/paper/N40W130.json, or the package's data/world_rules/N40W130.json."""
    if rule_set == world.STORED:
        return undated(stored_rule_files().values())
    return trained_files(row for row in plan.world if row.experiment == rule_set)


# The figures and the report, which follows one experiment: its lead.


def figure_inputs(figures):
    return sorted({path for entry in figures.values() for path in entry.inputs})


def figure_catalogs(figures):
    catalogs = sorted({catalog for entry in figures.values() for catalog in entry.catalogs})
    return [f"results/runs/{catalog}/catalog_summary.json" for catalog in catalogs]


def lead_row(wildcards):
    return plan.lead.describe()


def lead_prediction(wildcards):
    """The files of its last frame."""
    row = plan.lead
    name, frame = list(row.frames.items())[-1]
    return {
        "rule_file": rule_file(row),
        "index_file": index_file(row, frame),
        "epochs": epochs_folder(row),
        "summary": f"{RUN}/predictions/{row.experiment}/{name}.json",
    }


def lead_scores(wildcards):
    if not plan.controlled:
        raise InputError("the maps of every month need an experiment under `controls`; name one")
    return {
        "catalog": f"results/runs/{plan.lead.catalog}/catalog.parquet",
        "scores": f"{RUN}/scores/seeds/{plan.lead.catalog}.parquet",
        "outcomes": f"{RUN}/outcomes/seeds/{plan.lead.catalog}.parquet",
    }


def trained_rule_files():
    """By the names that run.json gives them."""
    own = {name: rule_file(plan.experiments[name]) for name in plan.trained}
    return own | {f"{row.experiment} {Path(row.id).name}": rule_file(row) for row in plan.seeds}


# The target `skill`


def skill_rows(wildcards):
    return list(skill.scored_rows(plan).values())


def skill_rule_files(wildcards):
    return [rule_file(row) for row in skill_rows(wildcards)]
