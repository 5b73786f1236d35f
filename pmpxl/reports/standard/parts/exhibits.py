"""A study's tables, charts and maps, each with its caption."""

import math

from pmpxl.reports.fields import Fields
from pmpxl.reports.figures import charts, map_parts, mapped, maps
from pmpxl.reports.figures.catchment_map import CatchmentMap
from pmpxl.reports.figures.isohyets import Isohyets
from pmpxl.reports.figures.lettering import Size
from pmpxl.reports.pieces import Captioned
from pmpxl.reports.standard.parts.captions import caption_of
from pmpxl.reports.study import Study


def isohyet_map(study: Study, subject: mapped.Mapped, key: str, size_cm: Size = map_parts.SIZE_CM) -> Captioned:
    found = Isohyets(subject)
    picture = maps.draw(found, study.undrawn, size_cm)
    return Captioned(" ".join([f"{found.title}.", *found.notes]), picture, size_cm, key, maps.described(found))


def named(fields: Fields, name: str, tallest_cm: float = math.inf) -> Captioned:
    """Return the figure, map or table of that name, with its caption. A table is as the workbook shows it."""
    study, (width, height) = fields.study, map_parts.SIZE_CM if name == "figure_map" else charts.SIZE_CM
    size = width, min(height, tallest_cm)
    if name == "figure_map" and study.template.map == "catchment":
        found = CatchmentMap(study)
        caption = " ".join(["The catchment, its gauges with their weights, and their Thiessen cells.", *found.notes])
        return Captioned(caption, found.draw(study.undrawn, size), size, name, found.description)
    if name == "figure_map":
        return isohyet_map(study, mapped.chosen(study), name, size)
    if figure := study.figures.get(name):
        picture, description = charts.draw(study, figure, size), charts.described(study, figure)
        return Captioned(figure.caption, picture, size, name, description)
    return Captioned(caption_of(name), study.table(name), key=name)
