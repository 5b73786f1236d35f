"""The standard report. Each study's module has `summary`, `data`, `methods`, `results` and `appendices`."""
