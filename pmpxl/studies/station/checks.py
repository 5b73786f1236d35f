"""What the station study checks."""

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.studies.kit.frame import Check, in_words, pmp_checks, refusal, warning
from pmpxl.studies.station import pmp
from pmpxl.studies.station.data import MOST_YEARS
from pmpxl.studies.station.workings import ADOPTED, LIMITS


def _screened(row: int, subject: str) -> Check:
    result, finding = f"INDEX(calc_screening,{row},2)", f"INDEX(calc_screening,{row},3)"
    return Check(subject, f'IF({result}="Warning",{finding},IF({result}="OK","",NA()))', finding)


RECORD_CHECKS = [
    Check(
        "Room for the record",
        f'IF(COUNTA(calc_overflow)>0,"The record runs past the {MOST_YEARS} rows of the Data sheet, and the '
        'rest is not used. Shorten it.","")',
    ),
    Check(
        "Years against depths",
        'IF(AND(COUNTA(in_years)>0,COUNTA(in_years)<>COUNTA(in_maxima)),"The Data sheet has "&COUNTA(in_years)'
        '&" years but "&COUNTA(in_maxima)&" depths. Clear whatever is left of an earlier record.","")',
    ),
    Check(
        "Years left out",
        'IF(COUNTIF(in_leave_out,"?*")>COUNTIF(in_leave_out,"no"),"Years left out by the user on the Data '
        'sheet: "&(COUNTIF(in_leave_out,"?*")-COUNTIF(in_leave_out,"no"))&".","")',
    ),
]
PMP_CHECKS = [
    refusal("WMO PMP", "out_pmp_wmo", "PMP_WMO", pmp.WMO_ARGUMENTS),
    refusal("Hershfield PMP", "out_pmp_hershfield", "PMP_HERSHFIELD", pmp.HERSHFIELD_ARGUMENTS),
    refusal("GEV PMP", "out_pmp_gev", "PMP_GEV", pmp.GEV_ARGUMENTS),
    refusal("Interval factor", "out_interval_factor", "FIXED_INTERVAL_FACTOR", "in_observation_units"),
    refusal("Areal factor", "out_area_factor", "AREAL_REDUCTION", "in_area_km2,in_duration_h"),
    Check(
        "Overridden factors",
        f'IF(COUNTA({pmp.OVERRIDE_NAMES})>0,"Factors of the WMO procedure set by the user: "'
        f'&COUNTA({pmp.OVERRIDE_NAMES})&". See the PMP sheet.","")',
    ),
    Check(
        "Duration",
        'IF(in_duration_h<1,"Below 1 h no Km chart was available: the 1 h curve is scaled by the square root '
        'of duration.","")',
    ),
]
CHECKS = [
    refusal("Design depth", "out_design_depth", "DESIGN_RAINFALL", f"calc_record,in_return_period,{ADOPTED}"),
    *RECORD_CHECKS,
    warning(
        "Design depth against the largest observation",
        "AND(in_return_period>=10*out_years,out_design_depth<out_largest)",
        f"The {{FIXED(in_return_period,0)}}-year depth is below the largest observation, "
        f"{{{in_words('out_largest')}}}. Try a heavier tail.",
    ),
    *pmp_checks("out_point_pmps", "out_largest"),
    *PMP_CHECKS,
    *(_screened(number, subject) for number, subject in enumerate(SUBJECTS, start=1)),
    Check(
        "Confidence limits",
        f'IF(AND(out_design_depth>0,out_design_lower=""),"Confidence limits: "&'
        f'PMP_WHY("DESIGN_INTERVAL",calc_record,in_return_period,{LIMITS}),"")',
    ),
    Check(
        "Quality of the adopted fit",
        'IF(calc_adopted_p+0<0.05,"The Kolmogorov-Smirnov test rejects the adopted fit (p = "&FIXED(calc_adopted_p,3)'
        '&"). Compare the others on the Fits sheet.","")',
        '"Not rejected by the Kolmogorov-Smirnov test (p = "&FIXED(calc_adopted_p,2)&")."',
    ),
    Check(
        "Fixed shape",
        'IF(AND(in_shape<>"",calc_shape=""),"The shape on the summary is not used: only the GEV takes one.","")',
    ),
]
