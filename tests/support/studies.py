"""Making and editing studies through the command line."""

from tests.support.books import Stored, settings

GAUGES = [(40, -105, 240), (40.3, -105, 200), (40, -104.6, 220), (40.3, -104.6, 180)]


class Studies:
    def __init__(self, pmpxl, folder):
        self.pmpxl, self.folder, self.path = pmpxl, folder, folder / "study.xlsx"

    def file(self, name, text):
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def make(self, template, *arguments, **values):
        self.run = self.pmpxl(
            "study", *arguments, "--template", template, "-o", self.path, "--force", *settings(**values)
        )
        return self._sound(self.path)

    def edit(self, source, **values):
        self.run = self.pmpxl("recalc", source, "-o", self.folder / "edited.xlsx", "--force", *settings(**values))
        return self._sound(self.folder / "edited.xlsx")

    def with_mapped_storms(self):
        """Constructed. The names are ones that a spreadsheet's COUNTIF would take for a date and a pattern."""
        storms = "storm,month,depth (mm),dew point (C)\n2001-07-10,7,200,20\nB*,8,240,24\nC,8,150,24\n"
        isohyets = "storm,duration (h),area (km2),isohyet (mm)\n2001-07-10,24,0,200\n2001-07-10,24,1000,100\n"
        isohyets += "2001-07-10,6,0,100\n2001-07-10,6,1000,50\n"
        gauges = "storm,latitude,longitude,depth (mm)\n" + "".join("B*,{},{},{}\n".format(*each) for each in GAUGES)
        paths = [self.file(f"{number}.csv", text) for number, text in enumerate((storms, isohyets, gauges))]
        return self.make("physical", *paths, in_max_dew_points=[24, 24, 24], in_area_km2=500)

    def _sound(self, path):
        book = Stored(path)
        assert book.errors() == []
        return book


def filled(cells):
    return [cell for cell in cells if cell not in (None, "", "n/a")]
