"""Station files become tidy records, with notes on all that was assumed or dropped."""
