"""Read each kind of input, from text or from Python objects, into a tree."""
