"""Follow one rule through one month, from its index to the earthquakes behind an alarm."""

from dataclasses import asdict

from gprl.catalog.model import read_catalog
from gprl.core.months import parse_epoch
from gprl.core.storage import write_json
from gprl.index.compute import compute_index
from gprl.index.model import write_index
from gprl.plan.jobs import files_by_rule, workflow_job
from gprl.prediction.explanation import explain_nearest_alarm
from gprl.prediction.one_frame import predict_frame, write_prediction
from gprl.rule.files import load_rule, read_rule_file, with_settings
from gprl.studies.month_maps import read_month_maps
from gprl.studies.rule_table import RuleRow

with workflow_job(snakemake):
    inputs, outputs = snakemake.input, snakemake.output
    rows = list(map(RuleRow.from_description, snakemake.params.rows))
    maps = read_month_maps(inputs.maps) if inputs.maps else {}
    row = rows[maps.get("typical", 0)]
    named = list(row.frames.values())[-1]
    if month := maps.get("month_to_explain"):
        named = row.first_frame.at(parse_epoch(month))
    file = files_by_rule(rows, inputs.rules, inputs.batches)[row.id]
    rule = with_settings(load_rule(file), row.test_settings | {"index": asdict(named.settings)})
    catalog = read_catalog(inputs.catalog)
    index = compute_index(catalog, named.frame, rule.index)
    prediction = predict_frame([rule], index, catalog.events, row.setup.quick)
    write_json(outputs.rule_file, "rule", read_rule_file(file) | {"name": row.label})
    write_index(outputs.index_file, index)
    write_prediction(outputs.cells, prediction)
    if outputs.explanation:
        explained = explain_nearest_alarm(rule, index, catalog, prediction.summary, row.label)
        write_json(outputs.explanation, "explanation", explained)
