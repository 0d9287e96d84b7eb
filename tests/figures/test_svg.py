import re

from gprl.figures.style import panel_grid
from gprl.figures.svg import as_chart


def line(title):
    figure, panels = panel_grid(2, 2, 2, 0.6)
    for panel in panels:
        panel.plot([0, 1], "o-")
        panel.set_title(title)
    return figure


def test_a_charts_ids_are_its_own_and_the_same_every_time():
    first, again, other = (as_chart(line, title)["wide"] for title in ('a id="x"', 'a id="x"', "b"))
    ids, others = (set(re.findall(r'<[^>]* id="(\w+)"', svg)) for svg in (first, other))
    used = set(re.findall(r'(?:url\(|href=")#(\w+)', first))
    assert first == again
    assert used and used <= ids and not ids & others
    assert '>a id="x"<' in first
