"""Samples from files: audio, tables and NumPy arrays."""
