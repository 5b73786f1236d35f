"""The curve that envelops a region's Km values."""

from pmpxl.functions.plain.declaring import Each, Step, part

# The envelope is the line in logarithms that bridges the stations on either side of the average mean. From each
# drier station, take the gentlest fall to any wetter one: the bridge is the steepest of those.
part(
    "BRIDGE(means,kms)",
    "The envelope's fall: of the drier stations' gentlest falls in ln(Km) to a wetter one, the steepest",
    Each("mean", "Mean", "PAIRS.kept(means,kms)"),
    Step("middle", "Average mean", "AVERAGE(mean)"),
    Each("wet_mean", "Mean, if wetter", 'IF(kms="",middle,MAX(mean,middle))'),
    Each("wet_log", "ln(Km), if wetter", 'IF(kms="",-1E9,IF(mean>=middle,LN(kms),-1E9))'),
    Each(
        "fall",
        "Gentlest fall, if drier",
        'IF(kms="","",IF(mean>=middle,"",SUMPRODUCT(MIN((LN(kms)-ALL(wet_log))/(ALL(wet_mean)-mean)))))',
    ),
    Step("decay", "b", "MAX(0,MAX(fall))"),
    Step("control", "From the station at", "IF(decay>0,MATCH(decay,fall,0),MATCH(MAX(kms),kms,0))"),
)
