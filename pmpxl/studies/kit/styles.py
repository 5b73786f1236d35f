"""The look of a workbook. A cell's style is a space-separated list of these words."""

NAVY, GREY, RULE, AMBER, INPUT_FILL = "#1F3A5F", "#5F6B7A", "#D5DAE1", "#9C4A00", "#FFF8DC"
RED, GREEN, AMBER_FILL = "#C00000", "#1E6B3A", "#FDEFDD"
SERIES_COLOURS = ("#1F6FB2", "#D9822B", "#3C9A5F", "#8E5BB5", "#B8403A", "#6B7785", "#1BA3A3", "#A38A1B")

BASE = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter"}
STYLES: dict[str, dict[str, object]] = {
    "title": {"font_size": 18, "bold": True, "font_color": NAVY},
    "subtitle": {"font_size": 11, "font_color": GREY},
    "section": {
        "font_size": 11,
        "bold": True,
        "font_color": NAVY,
        "bottom": 1,
        "bottom_color": NAVY,
        "valign": "bottom",
    },
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True},
    "ruled": {"bottom": 1, "bottom_color": RULE},
    "input": {"bg_color": INPUT_FILL, "font_color": "#0B3D91", "border": 1, "border_color": RULE},
    "entry": {"font_color": "#0B3D91"},
    "key": {"bold": True},
    "note": {"font_size": 9, "font_color": GREY, "text_wrap": True, "align": "left"},
    "warning": {"font_color": AMBER, "text_wrap": True, "valign": "top"},
    "state": {"font_size": 11, "bold": True},
    "link": {"font_color": "#0563C1", "underline": 1},
    "aside": {"font_size": 9, "font_color": GREY},
    "wrap": {"text_wrap": True, "align": "left"},
    "top": {"valign": "top"},
    "left": {"align": "left"},
    "right": {"align": "right"},
    "indent": {"align": "left", "indent": 1},
    "text": {"num_format": "@", "align": "left"},
    "number": {"align": "right"},
    "depth": {"num_format": "#,##0.0", "align": "right"},  # 0.01 when the unit is inches
    "count": {"num_format": "#,##0", "align": "right"},
    "years": {"num_format": "[<10]0.0;[<10000000]#,##0;0.0E+00", "align": "right"},
    "tenths": {"num_format": "#,##0.0", "align": "right"},
    "ratio": {"num_format": "0.00", "align": "right"},
    "factor": {"num_format": "0.000", "align": "right"},
    "decimals_4": {"num_format": "0.0000", "align": "right"},
    "fine": {"num_format": "0.00000", "align": "right"},
    "decimals_6": {"num_format": "0.000000", "align": "right"},
    "decimals_7": {"num_format": "0.0000000", "align": "right"},
    "tally": {"num_format": "#,##0;;", "align": "right"},
    "hours": {"num_format": "General", "align": "right", "shrink": True},
    "percent": {"num_format": "0.0%", "align": "right"},
    "date": {"num_format": "yyyy-mm-dd", "align": "right"},
    "time": {"num_format": "yyyy-mm-dd hh:mm", "align": "right"},
}
