"""A record's statistics, and the GEV that has them."""

from scipy import special

from pmpxl.core.distributions import gev
from pmpxl.core.series import series_signs as signs
from pmpxl.functions.plain.declaring import Each, Step, part, require, shorthand

part(
    "RECORD(data)",
    "A record's moments and L-moments",
    Step("n", "Values", "COUNT(data)"),
    require("3 or more, not all equal", "AND(n>=3,MAX(data)-MIN(data)>1E-9*MAX(MAX(data),-MIN(data)))"),
    Step("mean", "Mean", "AVERAGE(data)"),
    Step("sd", "SD", "STDEV(data)"),
    Step("skewness", "Skewness", "SKEW(data)"),
    Step("largest", "Largest", "MAX(data)"),
    Each("below", "Values below", "position-1"),
    Each("ordered", "In order, then 0", "IF(position>COUNT(ALL(data)),0,SMALL(ALL(data),position))"),
    Step("b1", "b1", "SUMPRODUCT(ordered*below)/(n*(n-1))"),
    Step("b2", "b2", "SUMPRODUCT(ordered*below*(below-1))/(n*(n-1)*(n-2))"),
    Step("l2", "l2", "2*b1-mean"),
    Step("t3", "L-skewness", "(6*b2-6*b1+mean)/l2"),
)

part(
    "MAXIMA(data)",
    "Telling annual maxima from a daily or hourly series, which is refused",
    Step("n", "Values", "RECORD.n(data)"),
    Each("count", "Values so far", "N(PREVIOUS(count))+ISNUMBER(data)"),
    Each("spell", "Zeros running", 'IF(data="",N(PREVIOUS(spell)),IF(data=0,N(PREVIOUS(spell))+1,0))'),
    Step("dry", "Zeros", "SUMPRODUCT(--(data=0))"),
    Step(
        "l_cv",
        "L-CV of the others",
        "IF(n-dry<2,0,SUMPRODUCT(RECORD.ordered(data)*(2*RECORD.below(data)-n-dry+1))/(n-dry-1)/SUM(data))",
    ),
    Step("later", "Zeros after the first value", "SUMPRODUCT((data=0)*(count>1))"),
    Step("earlier", "Zeros before the last", "SUMPRODUCT((data=0)*(count<n))"),
    Step(
        "in_spells",
        "Lag-1 correlation of zeros",
        "IFERROR(((n-1)*SUMPRODUCT((data=0)*(spell>1))-later*earlier)/SQRT(later*(n-1-later)*earlier*(n-1-earlier)),0)",
    ),
    require(
        "Not a series",
        f"OR(n<={signs.MOST_UNJUDGED},AND(dry/n<=0.5,NOT(IF(n>{signs.LONGEST_DESERT_RECORD},"
        f"AND(l_cv>{signs.UNEVEN},OR(dry/n<{signs.FEW_DRY},in_spells>{signs.IN_SPELLS})),"
        f"AND(l_cv>{signs.VERY_UNEVEN},dry=0)))))",
    ),
)

part(
    "WITHOUT_LARGEST(n,mean,sd,largest)",
    "A record's mean and SD without its largest value",
    Step("excess", "Largest - mean", "largest-mean"),
    Step("squares", "The others' sum of squares", "(n-1)*sd^2-excess^2*n/(n-1)"),
    require("Such a record exists", "AND(excess>0,squares>=-1E-9*excess^2)"),
    Step("others_mean", "Their mean", "mean-excess/(n-1)"),
    Step("others_sd", "Their SD", "IF(squares>1E-12*excess^2,SQRT(squares/(n-2)),0)"),
    Step("mean_ratio", "Ratio of the means", "others_mean/mean"),
    Step("sd_ratio", "Ratio of the SDs", "others_sd/sd"),
)
shorthand(
    "OWN_KM(n,mean,sd,largest)",
    "(largest-WITHOUT_LARGEST.others_mean(n,mean,sd,largest))/WITHOUT_LARGEST.others_sd(n,mean,sd,largest)",
)


def _log_gamma_sum(*weights: int) -> str:
    """Write the formula for the sum of weight_m x ln Gamma(1 - m x shape), over shape to the power len(weights).

    Near a shape of 0 it uses the series.
    """
    terms, order = list(enumerate(weights, start=1)), len(weights)
    direct = "".join(f"{weight:+}*GAMMALN(1-{m}*shape)" for m, weight in terms).replace("1*", "").lstrip("+")
    series = ""
    for power in reversed(range(order, order + 7)):
        factor = special.zeta(power) / power if power > 1 else gev.EULER
        coefficient = f"{factor * sum(weight * m**power for m, weight in terms):.15g}"
        series = f"{coefficient}+shape*({series})" if series else coefficient
    return f"IF(ABS(shape)<0.01,{series},({direct})/shape^{order})"


part(
    "STANDARD_GEV(shape)",
    "The mean and second L-moment of a GEV of location 0 and scale 1",
    Step("log_gamma", "ln Gamma(1 - shape) / shape", _log_gamma_sum(1)),
    Step("gamma", "Gamma(1 - shape)", "EXP(shape*log_gamma)"),
    Step("mean", "Mean", "STRETCH(log_gamma,shape)"),
    Step("l2", "l2", "gamma*STRETCH(LN(2),shape)"),
)
part(
    "STANDARD_SD(shape)",
    "The SD of a GEV of scale 1",
    require("Shape below 0.5", "shape<0.5"),
    Step("second", "Second difference of ln Gamma", _log_gamma_sum(-2, 1)),
    Step("variance", "Variance / Gamma(1 - shape)^2", "STRETCH(second,shape^2)"),
    Step("sd", "SD", "EXP(GAMMALN(1-shape))*SQRT(variance)"),
)
part(
    "GEV_SKEWNESS(shape)",
    "The skewness of a GEV",
    require("Shape below 1/3", "shape<1/3"),
    Step("variance", "Variance / Gamma(1 - shape)^2", "STANDARD_SD.variance(shape)"),
    Step("third", "Third difference of ln Gamma", _log_gamma_sum(3, -3, 1)),
    Step(
        "skewness",
        "Skewness",
        "((1+variance*shape^2)^3*STRETCH(third,shape^3)+3*shape*variance^2+(shape*variance)^3)/variance^1.5",
    ),
)


def _solve(estimate_at: str, trials: int) -> list[Step]:
    """Return the steps that find, by the secant method, the shape at which a closed formula gives `estimate`."""
    steps = [Step("shape_0", "Trial 0", "estimate")]
    for trial in range(trials):
        now, before = f"shape_{trial}", f"shape_{trial - 1}"
        slope = f"IF(ABS({now}-{before})<1E-6,1,(miss_{trial}-miss_{trial - 1})/({now}-{before}))" if trial else "1"
        label = "Shape" if trial == trials - 1 else f"Trial {trial + 1}"
        steps.append(Step(f"miss_{trial}", "Its miss", f"{estimate_at.format(now)}-estimate"))
        steps.append(Step(f"shape_{trial + 1}", label, f"{now}-miss_{trial}/{slope}"))
    return steps


shorthand(
    "EQUATION_11(skewness)", "1/3-1/({0}+{1}*skewness+SQRT(({1}*skewness)^2+{2}))".format(*gev.MOMENT_SHAPE_FORMULA)
)
shorthand("EQUATION_12(c)", "8*c-3*c^2")
part(
    "LMOMENT_SHAPE(t3)",
    "The GEV shape for an L-skewness: Koutsoyiannis (2004), eq. 12, refined by the secant method",
    require("A GEV has it", f"AND(t3>=-1/3,t3<={float(gev.l_skewness(gev.HEAVIEST_BY_LMOMENTS)):.15g})"),
    Step("estimate", "By eq. 12", "EQUATION_12(LN(2)/LN(3)-2/(3+t3))"),
    *_solve("EQUATION_12(LN(2)/LN(3)-STRETCH(LN(2),{0})/STRETCH(LN(3),{0}))", 4),
)
part(
    "MOMENT_SHAPE(skewness)",
    "The GEV shape for a skewness: Koutsoyiannis (2004), eq. 11, refined by the secant method",
    require("A GEV has it", f"AND(skewness>=-2,skewness<={float(gev.skewness(gev.HEAVIEST_BY_MOMENTS)):.15g})"),
    Step("estimate", "By eq. 11", "EQUATION_11(skewness)"),
    *_solve("EQUATION_11(GEV_SKEWNESS({0}))", 5),
)
