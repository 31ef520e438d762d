"""Spectral analysis: the windowed DFT, the spectrogram and averaged periodograms."""
