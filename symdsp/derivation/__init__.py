"""The record of a worked problem, how it is written, and how it is checked."""
