"""The tags of a firm's Word template: their numbers, and where a faulty one is said to be."""

import io

import docx
import pytest
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from pmpxl.errors import PmpxlError
from pmpxl.reports.firm import limits, tag_numbers, word_template
from pmpxl.reports.standard import sections
from tests.support.books import Stored, parts
from tests.support.firm import STATION, document_of, new_faults, saved, station
from tests.support.helpers import logo

# The study then shows these, whatever the worked example's own results are.
SETTINGS = (
    "in_client=Smith & Sons <Dams>",
    "in_design_life=1500",
    "in_gumbel_period=1000",
    "in_peak_position=0.456",
    "in_prior_mean=0.1",
    "in_area_km2=",
)


def filled(document):
    return docx.Document(io.BytesIO(word_template.fill(saved(document), "firm.docx", station(*SETTINGS))))


def lines(*paragraphs):
    return [paragraph.text for paragraph in filled(document_of(*paragraphs)).paragraphs]


def refusal(document):
    with pytest.raises(PmpxlError) as refused:
        filled(document)
    return str(refused.value)


def prints(expected):
    assert dict(zip(expected, lines(*(f"{{{{ {each} }}}}" for each in expected)), strict=True)) == expected


def all_hold(*conditions):
    assert lines(*(f"{{% if {each} %}}{{% else %}}{each}{{% endif %}}" for each in conditions)) == [""] * len(
        conditions
    )


def text_box(text):
    return parse_xml(
        f'<w:r {nsdecls("w")} xmlns:v="urn:schemas-microsoft-com:vml"><w:pict><v:shape><v:textbox><w:txbxContent>'
        f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:txbxContent></v:textbox></v:shape></w:pict></w:r>"
    )


def add_note(document, kind, text):
    xml = (
        f'<w:{kind}s {nsdecls("w")}><w:{kind} w:type="separator" w:id="0"><w:p/></w:{kind}>'
        f'<w:{kind} w:id="1"><w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:{kind}></w:{kind}s>'
    )
    content_type = f"application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}s+xml"
    part = Part(PackURI(f"/word/{kind}s.xml"), content_type, xml.encode())
    document.part.relate_to(part, f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}s")


def test_values_cells_and_items_compare_as_numbers():
    all_hold(
        "in_return_period == 100 and 100.0 == in_return_period and not in_return_period != 100",
        "in_return_period in [50, 100] and 20 < in_return_period < in_gumbel_period",
        "not in_warming_c and in_return_period and not in_area_km2",
        "in_confidence == 0.95 and in_gumbel_period >= 1000",
        "in_peak_position == 0.456 and in_peak_position < 0.46",
        "in_prior_mean + 0.2 == 0.3 and not in_prior_mean + 0.2 - 0.3",
        "table_design[0][0] == 2 and table_design[2][0] > table_design[1][0]",
        "in_return_periods|first == 2 and 100 in in_return_periods",
        "{100: true}[in_return_period] and [0, 7][in_observation_units] == 7",
        "in_return_period is number and in_return_period is even and in_return_period is divisibleby 25",
        "in_station is string and in_return_period is not string and in_station is not number",
    )


def test_what_was_written_for_text_still_works():
    all_hold(
        'in_return_period == "100" and "100" == in_return_period and in_return_period != "1000"',
        'in_gumbel_period == "1,000" and in_confidence == “95.0%” and in_peak_position == "0.46"',
        'in_return_period in ["100", "200"] and in_return_period in "100 or 200" and "," in in_gumbel_period',
        'in_return_period > "50" and in_return_period != "" and in_return_period != "n/a" and in_area_km2 == ""',
        '{"100": true}[in_return_period] and in_client == "Smith & Sons <Dams>"',
    )
    prints(
        {
            "in_gumbel_period|upper": "1,000",
            "in_gumbel_period|length": "5",
            "in_confidence[:-1]": "95.0",
            "in_confidence|last": "%",
            'in_return_periods[:3]|join("; ")': "2; 5; 10",
            'table_design[:2]|join("/", attribute=0)': "2/5",
            'in_return_period + " years"': "100 years",
            '"T" + in_return_period + unit': "T100mm",
            "in_return_period ~ in_duration_h": "10024",
            '"R&D " ~ in_client|upper': "R&D SMITH & SONS <DAMS>",
        }
    )


def test_every_value_prints_as_the_study_shows_it():
    fields = station(*SETTINGS)
    names = [name for name, kind in fields.kinds.items() if kind == "value"]
    prints({name: text for name in names if (text := fields.study.text(name)) not in ("", "n/a")})
    rows = lines("{%p for row in table_fits %}", '{{ row|join("|") }}', "{%p endfor %}")
    assert rows == ["|".join(row) for row in fields.study.table("table_fits").rows]


def test_arithmetic_is_on_the_stored_values_and_prints_like_its_terms():
    """Worked by hand, from a largest depth of 210.3 mm and a factor of 1.13."""
    study = Stored(STATION)
    prints(
        {
            "out_design_depth + out_pmp_wmo": f"{study['out_design_depth'] + study['out_pmp_wmo']:,.1f}",
            "out_largest * out_interval_factor": "237.6",
            "out_largest * 10": "2,103.0",
            "out_largest / 25.4": "8.28",
            "out_largest + 0.25": "210.55",
            "out_largest - out_largest": "0.0",
            "-out_largest": "-210.3",
            "(200 - out_largest)|abs": "10.3",
            "in_gumbel_period + in_return_period": "1,100",
            "in_years|last - in_years|last + 2030": "2030",
            "1 / in_return_period": "0.01",
            "in_duration_h / 2": "12",
            "in_duration_h // 5": "4",
            "in_duration_h % 5": "4",
            "1 - in_confidence": "5.0%",
            "in_confidence * 100": "95",
            "in_peak_position * 1000": "456.00",
            "0.1 + 0.2": "0.3",
            "2 / 3": "0.667",
            "out_largest|round": "210",
            "out_largest|round(-2)": "200",
            "(out_largest / 25.4)|round(3)": "8.280",
            "2.5|round": "3",
            "in_confidence|round": "95%",
        }
    )


def test_tags_as_word_splits_them_and_docxtpl_s_own():
    assert lines(
        ("T = {", "{ in_ret", "urn_period }", "} y"),
        ("{%", "p if in_confidence == '95.0%' and 5 % 2 %", "}"),
        "kept",
        "{%p endif %}",
        "a{# a remark {{ that",
        "runs on #}b",
        "one",
        "{%- if true -%}",
        "line{% endif %}",
        "{_{ in_station }_} {% raw %}{{ x }} {in_y}{% endraw %} {{ '{{' }}",
        r"Sets {a, b}, \frac{1}{x^{2}} and {5%}",
        '{% set both = {"a": {"b": unit}} %}{{ both.a.b }}{{ "\\t1\\n2" }}',
    ) == [
        "T = 100 y",
        "kept",
        "ab",
        "oneline",
        "{{ in_station }} {{ x }} {in_y} {{",
        r"Sets {a, b}, \frac{1}{x^{2}} and {5%}",
        "mm\t1\n2",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (text, "half typed")
            for text in (
                "At {{ in_station",
                "At {{ in_station } today",
                "At { in_station }}",
                "At in_station }}",
                "At {in_station}",
                "In { unit }",
                "At { { in_station } }",
                "{% if unit }",
                "if unit %}",
                "{# a remark",
                "{{ unit {{ unit }}",
            )
        ),
        ("{{ }}", "Expected an expression"),
        ("{{ in station }}", "cannot be filled"),
        ("{{ out_largest + }}", "cannot be filled"),
        ("{% if unit = 1 %}{% endif %}", "cannot be filled"),
        ("{% fro x in warnings %}", "unknown tag 'fro'"),
        ("{% endfor %}", "unknown tag 'endfor'"),
        ("{%p if unit %}", "never ended. Add {%p endif %}"),
        ("{% for x in warnings %}", "never ended. Add {% endfor %}"),
        ("{%tr if unit %}", "not in one"),
        ("{{ unit|uper }}", "no filter uper, only abs"),
        ("{{ out_larjest }}", "Did you mean out_largest?"),
        ("{{ table_design[0][99] }}", "no element 99"),
        ("{{ 1 / in_warming_c }}", "divides by zero"),
        ("{{ in_area_km2 + out_largest }}", "an empty value is used as a number"),
        ("{% if in_area_km2 > 25 %}{% endif %}", "an empty value is used as a number"),
        ("{{ in_area_km2 < out_largest }}", "an empty value is used as a number"),
        ('{% if 0 %}{% elif out_largest > "n/a" %}{% endif %}', '"n/a" is used as a number'),
        ("{{ unit * 3 }}", '"mm" is used as a number'),
        ('{{ "%9d" % 3 }}', "is used as a number"),
        ("{% for x in 3 %}{% endfor %}", "it loops over a number"),
        ("{{ none|join }}", "not a list"),
        ("{{ 1e400|round }}", "cannot be filled"),
        ("{{ 3|length }}", "cannot be filled"),
        ("{{ unit < warnings }}", "cannot be filled"),
        ("{{ unit.upper }}", "tries to run code"),
        ("See {{ warnings }}", "Give it its own"),
    ],
)
def test_a_fault_is_refused_with_its_paragraph_and_text(text, cause):
    message = refusal(document_of("{{ unit }} {{ unit }}", "", (text[:4], text[4:]), "{{ unit }}"))
    assert message.startswith(f'firm.docx, paragraph 3 ("{text}"): ') and cause in message


@pytest.mark.parametrize("bug", [KeyError, TypeError, ValueError, ZeroDivisionError])
@pytest.mark.parametrize(
    ("owner", "function", "text"),
    [
        (sections, "build", "{% for each in sections %}{% endfor %}"),
        (sections, "named", "{{ table_design }}"),
        (tag_numbers, "_sum", "{{ out_largest + 1 }}"),
        (limits.Tally, "add", "{{ table_design }}"),
    ],
)
def test_a_bug_in_pmpxl_is_not_blamed_on_the_template(monkeypatch, owner, function, text, bug):
    def broken(*_):
        raise bug("ours")

    monkeypatch.setattr(owner, function, broken)
    with pytest.raises(bug, match="ours"):
        filled(document_of(text))


def _in_a_cell(document, text):
    document.add_table(1, 1)
    document.add_table(2, 3).cell(1, 2).text = text


def _in_a_header(document, text):
    document.add_section().first_page_header.is_linked_to_previous = False
    document.sections[1].first_page_header.paragraphs[0].text = text


def _in_a_description(document, text):
    document.add_picture(io.BytesIO(logo()))._inline.docPr.set("descr", text)


PLACES = {
    "table 2, row 2, cell 3": _in_a_cell,
    "paragraph 2, a text box": lambda document, text: document.add_paragraph()._p.append(text_box(text)),
    "paragraph 2": _in_a_description,
    "the first page's header of section 2, paragraph 1": _in_a_header,
    "the footer of section 1, paragraph 2": lambda document, text: document.sections[0].footer.add_paragraph(text),
    "the footnotes, footnote 1, paragraph 1": lambda document, text: add_note(document, "footnote", text),
    "the endnotes, endnote 1, paragraph 1": lambda document, text: add_note(document, "endnote", text),
    "File > Info, the title property": lambda document, text: setattr(document.core_properties, "title", text),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("text", ["For {{ in client }}", "For {{ in_client"])
def test_each_kind_of_place_is_named(place, text):
    document = document_of("{{ unit }}")
    PLACES[place](document, text)
    assert refusal(document).startswith(f'firm.docx, {place} ("{text}"): ')


def test_each_kind_of_place_is_filled_and_the_file_is_valid(folder):
    document = document_of("{{ table_design }}", "{{ figure_record }}")
    for add in PLACES.values():
        add(document, "For {{ in_client }}")
    document.core_properties.keywords = "R&D, {{ in_return_period + 1 }}"
    content = word_template.fill(saved(document), "firm.docx", station(*SETTINGS))
    assert b"".join(parts(io.BytesIO(content)).values()).count(b"For Smith &amp; Sons &lt;Dams&gt;") == len(PLACES)
    properties = docx.Document(io.BytesIO(content)).core_properties
    assert (properties.title, properties.keywords) == ("For Smith & Sons <Dams>", "R&D, 101")
    assert new_faults(folder, ".docx", saved(document), content) == set()


@pytest.mark.parametrize("place", ["the footer of section 1, paragraph 2", "File > Info, the title property"])
def test_a_table_outside_the_body_is_refused(place):
    document = document_of()
    PLACES[place](document, "{{ table_design }}")
    assert f'{place} ("{{{{ table_design }}}}"): a table, figure or list cannot go here' in refusal(document)


def with_table(*rows):
    document = document_of()
    for row, texts in zip(document.add_table(len(rows), len(rows[0])).rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return document


def test_a_firm_s_own_table_has_a_row_for_each_turn(folder):
    document = with_table(
        ("{% colspan 1 + in_observation_units %}Depths", "{%tc if false %}", "{%tc endif %}"),
        ("{%tr for row in table_design if row[0] <= 10 %}", "", ""),
        ("{% cellbg 'EEEEEE' %}{{ row[0] * 2 }}", "{% vm %}{{ unit }}", "{%p set unused = 1 %}"),
        ("{%tr endfor %}", "", ""),
    )
    result = filled(document)
    assert [[cell.text for cell in row.cells] for row in result.tables[0].rows] == [
        ["Depths", "Depths"],
        *([years, "mm", ""] for years in ("4", "10", "20")),
    ]
    assert all(cell.paragraphs for cell in result.tables[0].rows[1].cells)


def test_a_block_that_starts_in_a_cell_and_ends_outside_is_refused():
    document = with_table(("{% if in_area_km2 %}",))
    document.add_paragraph("{% endif %}")
    assert 'table 1, row 1, cell 1 ("{% if in_area_km2 %}"): the tags would leave' in refusal(document)
