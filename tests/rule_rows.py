"""Train and score rows of the table of rules, as the workflow's jobs do."""

from gprl.catalog.model import write_catalog
from gprl.studies.batch import train_batch
from gprl.studies.score_table import score_rules

SMALL = {"search": "ranked", "population": 40, "generations": 3, "alarm_penalty": 0.1}


def train_rows(catalog, rows, folder, code="code", earlier=()):
    write_catalog(folder / "catalog.parquet", catalog)
    files = {}
    for name in dict.fromkeys(row.batch for row in rows):
        batch = [row for row in rows if row.batch == name]
        files |= train_batch(batch, str(folder / "catalog.parquet"), str(folder), code, earlier)
    return files


def train_and_score(catalog, rows, folder):
    files = train_rows(catalog, rows, folder)
    return score_rules(catalog, [row for row in rows if files[row.id]], files)[0]
