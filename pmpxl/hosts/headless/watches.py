"""Calls that the engine gets wrong only for some values, written so that those are noticed."""


def _doubted(call: str, condition: str, name: str, task: str) -> str:
    return f'PMPXL_DOUBT({call},{condition},"{name}","{task}")'


def watched(name: str, arguments: list[str], call: str) -> str:
    """Return the call, with a test for each case of it that the engine gets wrong."""
    if name in ("AVERAGEIFS", "COUNTIFS", "MAXIFS", "MINIFS", "SUMIFS"):
        first, *others = arguments[::2] if name == "COUNTIFS" else [arguments[0], *arguments[1::2]]
        differ = [f"{size}({first})<>{size}({other})" for other in others for size in ("ROWS", "COLUMNS")]
        call = f"IF(OR({','.join(differ)}),#VALUE!,{call})" if others else call
    if name in ("AVERAGEIFS", "MAXIFS", "MINIFS", "SUMIFS") or (name in ("AVERAGEIF", "SUMIF") and len(arguments) == 3):
        taken = arguments[0 if name.endswith("S") else 2]
        return _doubted(call, f"ISERROR(SUM({taken}))", name, "take values from a range that holds an error")
    if name == "AGGREGATE":
        return _doubted(call, f"({arguments[0]})>11", name, "compute its functions 12 to 19")
    if name == "XLOOKUP" and len(arguments) > 4 and arguments[4].strip():
        return _doubted(call, f"ABS({arguments[4]})=1", name, "find the nearest match")
    if name == "CONVERT":
        return _doubted(call, f"ISNA({call})", name, "convert these units")
    if name == "INDIRECT" and len(arguments) > 1:
        return _doubted(call, f"NOT({arguments[1].strip() or 0})", name, "read R1C1 addresses")
    return call
