"""The fuzz harness that scripts/fuzz runs."""
