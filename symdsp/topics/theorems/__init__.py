"""The properties of the transforms: each proved, applied, and confirmed."""
