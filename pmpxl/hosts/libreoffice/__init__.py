"""LibreOffice Calc: Basic functions call an extension, which calls a worker in pmpxl's own Python."""
