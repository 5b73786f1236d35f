"""The European Climate Assessment & Dataset: daily rainfall."""

from pmpxl.records.agencies.agency import Agency

DAILY = Agency(("RR", "Q_RR"), "RR", "0.1mm", rejected=("Q_RR", "1|9"), name=r"series of station (.+?) \(STAID")
