"""The z-transform, both ways."""
