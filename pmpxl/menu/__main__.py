"""One click, carried out for `pmpxl.hosts.conversation`."""

import json
import sys
from pathlib import Path

from pmpxl.hosts.conversation import Click, Step
from pmpxl.menu.entries import carry_out
from pmpxl.menu.screen import Screen


def main() -> None:
    steps, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not pass for a step

    def show(step: Step) -> str:
        steps.write(json.dumps(step).encode("ascii") + b"\n")
        steps.flush()
        if step.kind in ("work", "end"):
            return ""
        reply = sys.stdin.buffer.readline()
        return str(json.loads(reply)) if reply else sys.exit()

    scratch, *click = json.loads(sys.stdin.buffer.readline())
    carry_out(Screen(Click(*click), Path(scratch), show))
    show(Step("end"))


if __name__ == "__main__":
    main()
