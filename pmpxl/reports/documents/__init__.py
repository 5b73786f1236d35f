"""The Word report, and a firm's own templates."""
