"""A question and its answer, as the report and answers.txt give them."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Answer:
    question: str
    answer: str
    too_thin: bool = False  # whether it needs the small events that the run's catalog lacks
    stored: str | None = None  # if so, our stored answer on all magnitudes
    # For a fair test, its rows of evidence.csv and their catalog:
    experiment: str = ""
    study: str = ""
    region: str = ""
    catalog: str = ""
    table: list[dict[str, str]] = field(default_factory=list)  # ready to print, under the answer
