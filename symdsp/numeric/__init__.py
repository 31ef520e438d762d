"""Brute force on expression trees. It shares no code with the algebra that it checks."""
