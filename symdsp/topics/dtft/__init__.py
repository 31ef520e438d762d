"""The discrete-time Fourier transform, its inverse, and the frequency response."""
