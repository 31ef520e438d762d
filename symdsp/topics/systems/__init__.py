"""Linear time-invariant systems and their difference equations."""
