"""Arithmetic that keeps its digits near 0, and interpolation."""

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.functions.plain.declaring import Step, part, require, shorthand

shorthand("LOG1P(x)", "IF(ABS(x)<1E-5,x*(1-x/2+x*x/3),LN(1+x))")
shorthand("EXPM1(x)", "IF(ABS(x)<1E-5,x*(1+x/2+x*x/6),EXP(x)-1)")
shorthand(
    "STRETCH(variate,shape)", "IF(ABS(shape*variate)<1E-6,variate*(1+shape*variate/2),(EXP(shape*variate)-1)/shape)"
)
shorthand("GUMBEL_VARIATE(years)", "-LN(IF(years>1E5,(1+0.5/years)/years,-LN(1-1/years)))")
shorthand("IN_MM(depth,units)", f'depth*IF(units="in",{MM_PER_UNIT["in"]},1)')

# The segment of a rising axis that holds x, and how far along it x lies.
shorthand("SEGMENT(x,axis)", "MIN(MATCH(x,axis,1),COUNT(axis)-1)")
shorthand("SHARE(x,axis,segment)", "(x-INDEX(axis,segment))/(INDEX(axis,segment+1)-INDEX(axis,segment))")
shorthand("BLEND(share,start,end)", "(1-share)*start+share*end")

part(
    "ON_CURVE(x,axis,curve)",
    "Reading a curve, by a straight line between two of its points",
    require("On the curve", "AND(x>=MIN(axis),x<=MAX(axis))"),
    Step("segment", "From point", "SEGMENT(x,axis)"),
    Step("share", "Share of the way", "SHARE(x,axis,segment)"),
    Step("y", "Reading", "BLEND(share,INDEX(curve,segment),INDEX(curve,segment+1))"),
)
shorthand("LEVEL_BEYOND(x,axis,curve)", "ON_CURVE(MEDIAN(MIN(axis),x,MAX(axis)),axis,curve)")
