"""Signals in the time domain: their measures, and convolution."""
