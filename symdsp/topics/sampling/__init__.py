"""Sampling, changes of rate, quantization and the zero-order hold."""
