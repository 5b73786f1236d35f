"""The IDF study's checks and methods, in words."""

from pmpxl.studies import references, storm
from pmpxl.studies.idf import curves
from pmpxl.studies.kit.frame import only_if, refusal, warning
from pmpxl.studies.station import methods

CHECKS = [
    only_if("calc_durations<>1", refusal("The model", "out_idf_location", "IDF_FIT", curves.FIT)),
    only_if(
        "calc_durations=1",
        refusal(
            "The fit",
            "out_idf_location",
            "DISTRIBUTION_FIT",
            'INDEX(in_duration_maxima,0,1),in_distribution,"lmom",calc_shape',
        ),
    ),
    only_if(
        "ISNUMBER(out_idf_location)",
        refusal(
            "Design depth",
            "out_design_depth",
            "SCALE_DURATION",
            f"IDF_DEPTH({curves.within('in_duration_h')},in_return_period,{curves.MODEL}),"
            f"{curves.within('in_duration_h')},in_duration_h,in_exponent,{storm.RATIOS}",
        ),
    ),
    warning(
        "Room for the record",
        "COUNTA(calc_overflow)>0",
        "The record runs past the Data sheet's rows, and the rest is not used. Shorten it.",
    ),
    warning(
        "Record length", "out_years<30", "The record is short, only {out_years} years: rare depths are very uncertain."
    ),
    warning("Units", 'INDEX(calc_screening,3,2)="Warning"', "{INDEX(calc_screening,3,3)}"),
    warning(
        "Assumed durations",
        'COUNTIF(out_idf_basis,"Assumed")>0',
        'Durations outside those recorded: {COUNTIF(out_idf_basis,"Assumed")}. Their depths are an assumption, by '
        "the exponent or the ratios on the Design storm sheet.",
    ),
    warning(
        "Crossing fits",
        'COUNTIF(out_crossings,"crosses")>0',
        'The separate fits cross: alone, {INDEX(out_own_minutes,MATCH("crosses",out_crossings,0))} minutes gives '
        "less rain than a shorter duration. The model does not.",
    ),
    warning(
        "The model against the separate fits",
        "OR(MAX(out_model_ratios)>1.15,MIN(out_model_ratios)<0.85)",
        "At some duration the model is over 15% from that duration's own fit: it gives "
        "{FIXED(MIN(out_model_ratios),2)} to {FIXED(MAX(out_model_ratios),2)} times as much.",
    ),
    warning(
        "Design depth against the largest observation",
        "AND(in_return_period>=10*out_years,SUMPRODUCT(--(out_model_depths<out_own_largests))>0)",
        "At some duration the {FIXED(in_return_period,0)}-year depth is below the largest observation. See the IDF "
        "sheet.",
    ),
    *storm.CHECKS,
]
METHODS = [
    (
        "The model",
        "Intensity is a(T) / (d + theta)^eta (Koutsoyiannis 1999, eq. 12). Theta and eta are fitted to the mean "
        "intensities by least squares in logarithms, with eta at most 1. Every maximum is then brought to one "
        "scale, and "
        "a(T) is the GEV or Gumbel of them all by L-moments. Koutsoyiannis (2004) advises a shape of 0.15.",
    ),
    (
        "Durations not recorded",
        "Outside the recorded durations the model is not used. Depth is scaled from the nearest recorded duration, by "
        "an exponent or the user's ratios, and marked as assumed.",
    ),
    *(entry for entry in methods.METHODS if entry[0] == "Fixed-interval factor"),
    storm.METHOD,
    (
        "Limits",
        "One shape and one variability serve every duration. The years are taken as independent, and the climate "
        "as unchanging.",
    ),
]
REFERENCES = [references.KOUTSOYIANNIS_1999, references.KOUTSOYIANNIS_2004, references.WMO]
