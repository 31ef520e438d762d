"""Every output format, drawn from the derivation record."""
