"""The discrete Fourier series and transform, the FFT, and convolution by them."""
