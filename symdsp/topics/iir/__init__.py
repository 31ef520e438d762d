"""IIR filters: an analog filter made digital, and design from a specification."""
