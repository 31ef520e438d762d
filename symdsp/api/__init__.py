"""Solutions, the task functions and problem files."""
