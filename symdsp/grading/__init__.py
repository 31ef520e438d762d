"""The judge: equivalence, named mistakes, and working line by line."""
