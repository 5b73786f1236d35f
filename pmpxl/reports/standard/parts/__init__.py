"""The parts of the standard report that several studies share."""
