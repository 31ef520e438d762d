"""Fresh exercises, a sheet for each student, and marks."""
