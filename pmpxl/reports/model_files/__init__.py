"""Files for flood models."""
