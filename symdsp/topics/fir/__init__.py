"""Windows, and the design of linear-phase FIR filters."""
