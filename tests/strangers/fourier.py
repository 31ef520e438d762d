"""Problems on the DTFT, the DFT and spectral analysis."""

import numpy as np
from numpy import cos, exp, pi, sin, sinc
from numpy.fft import fft, ifft

from tests.strangers.problem import Near, ask, causal, d, fourier, listed, u

n8 = np.arange(8)
PROBLEMS = [
    ask("dtft", "u(n) - u(n-6)").gives(
        X=fourier(lambda n: 0 <= n < 6), magnitude=fourier(lambda n: 0 <= n < 6, abs)
    ),
    ask("dtft", "2^n u(-n)").gives(X=fourier(lambda n: 2.0**n * u(-n))),
    ask("dtft", "(α^n sin ω0n)u(n), |α|<1").gives(X=fourier(lambda n: 0.6**n * sin(0.7 * n) * u(n))),
    ask("dtft", "2 - (1/2)n, |n|<=4; 0, otherwise").gives(X=fourier(lambda n: (2 - n / 2) * (abs(n) <= 4))),
    ask("dtft", "A(2M+1-|n|), |n|≤M").gives(X=fourier(lambda n: 3 * (9 - abs(n)) * (abs(n) <= 4))),
    ask("dtft", "(1/2)^|n-1|").gives(X=fourier(lambda n: 0.5 ** abs(n - 1))),
    ask("dtft", "(n+1)a^n u[n] where |a|<1").gives(X=lambda w: (1 - 0.6 * exp(-1j * w)) ** -2),
    ask("dtft", "0.5(1 - cos(2πn/M)), 0≤n≤M").gives(
        X=fourier(lambda n: 0.5 * (1 - cos(pi * n / 2)) * (0 <= n <= 4))
    ),
    ask("dtft", "(sin(πn/5)/(πn)) cos(7πn/2)").gives(X=lambda w: 0.5 * (abs(abs(w) - pi / 2) < pi / 5)),
    ask("dtft", "2 + cos(πn/6 + π/8)").gives(
        impulses=[[0, 4 * pi], [pi / 6, pi * exp(1j * pi / 8)], [-pi / 6, pi * exp(-1j * pi / 8)]]
    ),
    ask("dtft", "1/4, n=0; sin(πn/4)/(πn), n≠0").gives(X=lambda w: float(abs(w) < pi / 4)),
    ask("dtft", "0.4sinc(0.4n)").gives(X=lambda w: float(abs(w) < 0.4 * pi)),
    ask("dtft", "tri(n/4)").gives(X=fourier(lambda n: max(0, 1 - abs(n) / 4))),
    ask("dtft", "(0.9exp(j*pi/3)).^n, 0<=n<=10").gives(
        X=fourier(lambda n: (0.9 * exp(1j * pi / 3)) ** n * (0 <= n <= 10))
    ),
    ask("dtft", "3^n u(n)").gives(X=None),
    ask("inverse-dtft", "X(ω) = cos²ω").gives(x=listed([0.25, 0, 0.5, 0, 0.25], -2)),
    ask("inverse-dtft", "X(Ω) = rect(Ω/(π/2))").gives(x=lambda n: sinc(n / 4) / 4),
    ask("inverse-dtft", "0, 0≤|ω|≤π/3; 1, π/3<|ω|≤π").gives(x=lambda n: d(n) - sinc(n / 3) / 3),
    ask("inverse-dtft", "H(e^{jω}) = jω, |ω|<π").gives(x=lambda n: (-1) ** n / n if n else 0),
    ask("inverse-dtft", "-j, 0<w<pi; j, -pi<w<0").gives(x=lambda n: 2 / (pi * n) if n % 2 else 0),
    ask("inverse-dtft", "e^(-jω/2) for -π ≤ ω ≤ π").gives(x=lambda n: sinc(n - 0.5)),
    ask("inverse-dtft", "X(jw) = (1 - 1/3 e^-jw)/(1 - 1/4 e^-jw - 1/8 e^-2jw)").gives(
        x=causal([1, -1 / 3], [1, -0.25, -0.125])
    ),
    ask("inverse-dtft", "sin(5w/2)/sin(w/2)").gives(x=lambda n: float(abs(n) <= 2)),
    ask("inverse-dtft", "3/(5-4cos w)").gives(x=lambda n: 0.5 ** abs(n)),
    ask("inverse-dtft", "X(f) = 1, |f| < 1/4").gives(x=lambda n: sinc(n / 2) / 2),
    ask("inverse-dtft", "X(F) = 1 + 2cos(2πF)").gives(x=lambda n: float(abs(n) <= 1)),
    ask("inverse-dtft", "X(e^jθ) = 1 + 2cos θ").gives(x=lambda n: float(abs(n) <= 1)),
    ask("inverse-dtft", "Σ_{k=-∞}^{∞} 2πδ(ω - π/3 - 2πk)").gives(x=lambda n: exp(1j * pi * n / 3)),
    ask("frequency-response", "y(n) = 1/3[x(n+1)+x(n)+x(n-1)]").gives(H=lambda w: (1 + 2 * cos(w)) / 3),
    ask("frequency-response", "y(n)=0.9y(n-1)+0.1x(n)", at="ω = π/2").gives(
        magnitude=0.1 / abs(1 + 0.9j), phase=-np.arctan(0.9)
    ),
    ask("frequency-response", "h = [1 -2 0 2 -1]").gives(linear_phase_type=3, group_delay=lambda w: 2),
    ask("frequency-response", "H(z) = (z^-1 - a)/(1 - az^-1)", assume="-1<a<1").gives(
        magnitude=lambda w: 1, group_delay=lambda w: 0.64 / (1.36 - 1.2 * cos(w))
    ),
    ask("frequency-response", "freqz([1 1],[1 -0.5])", at="0, pi/2, pi").gives(
        magnitude=[4, abs((1 - 1j) / (1 + 0.5j)), 0]
    ),
    ask("frequency-response", "y[n]=x[n]-x[n-4]", at="1kHz", fs="8kHz").gives(magnitude=2),
    ask("frequency-response", "H[z] = z/(z-0.8)", at="30°").gives(H=1 / (1 - 0.8 * exp(-1j * pi / 6))),
    ask("frequency-response", "y[n] = x[n] + x[n-1]", at="DC").gives(magnitude=2),
    ask("frequency-response", "y[n] = x[n] - x[n-1]", at="0:pi/4:pi").gives(
        magnitude=2 * sin(np.arange(5) * pi / 8)
    ),
    ask("dft", "x(n) = {1,1,0,0}").gives(X=fft([1, 1, 0, 0])),
    ask("dft", "ones(1,4)", N=8).gives(X=fft(np.ones(4), 8)),
    ask("dft", "0:7").gives(X=fft(n8)),
    ask("dft", "[1,zeros(1,7)]").gives(X=np.ones(8)),
    ask("dft", "cos(nπ/2), n = 0,1,2,3").gives(X=[0, 2, 0, 2]),
    ask("dft", "x(n) = n+1, n=0,1,...,7").gives(X=fft(n8 + 1)),
    ask("dft", "2^n", N="8-point").gives(X=fft(2.0**n8)),
    ask("dft", "δ(n-n0), 0<n0<N", N="N").gives(X=lambda k: exp(-1j * pi * k)),
    ask("dft", "1, n even; 0, n odd", N=8).gives(X=fft(1 - n8 % 2)),
    ask("dft", "sin(2πn/N)", N="N").gives(X=lambda k: fft(sin(pi * np.arange(6) / 3))[k]),
    ask("dft", "[1+j 2-j -1 3j]").gives(X=fft([1 + 1j, 2 - 1j, -1, 3j])),
    ask("dft", "{1 1 1 0 0 0}", N="N=6").gives(phase=[0, -pi / 3, 0, 0, 0, pi / 3]),
    ask("dft", "cos(2*pi*(0:7)/8)").gives(X=fft(cos(pi * n8 / 4))),
    ask("dft", "x[0]=1, x[1]=0, x[2]=2, x[3]=0").gives(X=fft([1, 0, 2, 0])),
    ask("dft", "[1 2 0 0]").gives(X=fft([1, 2, 0, 0])),
    ask("dft", "δ[n] + 2δ[((n+1))_4]", N=4).gives(X=fft([1, 0, 0, 2])),
    ask("dft", "hamming(8)").gives(X=fft(np.hamming(8))),
    ask("idft", "X(k) = {1, -2-j, 0, -2+j}").gives(x=ifft([1, -2 - 1j, 0, -2 + 1j])),
    ask("idft", "3, k=0; 1, 1≤k≤9").gives(x=ifft([3] + [1] * 9)),
    ask("idft", "{4, 2∠-90°, 0, 2∠90°}").gives(x=ifft([4, -2j, 0, 2j])),
    ask("idft", "1 + 2W_5^k + W_5^{3k}", N=5).gives(x=[1, 2, 0, 1, 0]),
    ask("idft", "[10.0000 + 0.0000i  -2.0000 + 2.0000i  -2.0000 + 0.0000i  -2.0000 - 2.0000i]").gives(
        x=[1, 2, 3, 4]
    ),
    ask("idft", "X(m) = cos(2πm/8)", N=8).gives(x=ifft(cos(pi * n8 / 4))),
    ask("dfs", "cos(πn/3)").gives(X=[0, 3, 0, 0, 0, 3]),
    ask("dfs", "{1,1,0,0} with period 4").gives(X=fft([1, 1, 0, 0])),
    ask("dfs", "{...,0,1,2,3,↑0,1,2,3,0,1,2,3,...}").gives(X=fft([0, 1, 2, 3])),
    ask("dfs", "x~[n] = 1, -1<=n<=1", N=6).gives(X=fft([1, 1, 0, 0, 0, 1])),
    ask("dfs", "cos(2πn/3) + sin(2πn/5)").gives(
        X=fft(cos(2 * pi * np.arange(15) / 3) + sin(2 * pi * np.arange(15) / 5))
    ),
    ask("fft", "{½,½,½,½,0,0,0,0}", method="radix-2 DIF").gives(X=fft([0.5] * 4, 8), multiplications=12),
    ask("fft", "(1,-1,-1,-1,1,1,1,-1)", method="DIT-FFT").gives(X=fft([1, -1, -1, -1, 1, 1, 1, -1])),
    ask("fft", "[1 2 3 4 5 6]").is_refused("mixed-radix"),
    ask("fft", "n", N="2^10", method="decimation in time").gives(multiplications=5120, additions=10240),
    ask("ifft", "{20, -5.828-j2.414, 0, -0.172-j0.414, 0, -0.172+j0.414, 0, -5.828+j2.414}").gives(
        x=Near([1, 2, 3, 4, 4, 3, 2, 1], 1e-3)
    ),
    ask("ifft", "{7, -√2-j√2, -j, √2-j√2, 1, √2+j√2, j, -√2+j√2}", method="DIF").gives(
        x=ifft([7, -(2**0.5) * (1 + 1j), -1j, 2**0.5 * (1 - 1j), 1, 2**0.5 * (1 + 1j), 1j, 2**0.5 * (1j - 1)])
    ),
    ask("circular-convolve", "x1(n)={2,1,2,1}", h="x2(n)={1,2,3,4}", method="concentric circles").gives(
        y=[14, 16, 14, 16]
    ),
    ask("circular-convolve", "{1,-1,-2,3,-1}", h="{1,2,3}").gives(y=[8, -2, -1, -4, -1]),
    ask("circular-convolve", "cos(2πn/8)", h="sin(2πn/8)", N=8, method="DFT-IDFT").gives(
        y=4 * sin(pi * n8 / 4)
    ),
    ask("chirp", "ones(1,6)", start="2π/27", step="2π/16", M=4).gives(
        X=[fourier(lambda n: 0 <= n < 6)(2 * pi / 27 + k * pi / 8) for k in range(4)]
    ),
    ask("chirp", "0.5^n, 0<=n<8", start=0, step="10°", M=3).gives(
        X=[fourier(lambda n: 0.5**n * (0 <= n < 8))(k * pi / 18) for k in range(3)]
    ),
    ask("spectrum", "cos(0.48*pi*n)+cos(0.52*pi*n)", L=100).gives(peaks=[0.48 * pi, 0.52 * pi]),
    ask("spectrum", "0.7*sin(2*pi*50*t) + sin(2*pi*120*t)", fs="1000", L=1500).gives(peaks_hz=[50, 120]),
    ask("spectrum", "sin(2π·1000·n/fs)", fs="8 kHz", L=64, window="Hanning").gives(
        magnitude=abs(fft(np.hanning(64) * sin(pi * np.arange(64) / 4)))
    ),
    ask("spectrum", "cos(2πn/8), 0≤n≤15", N=32, window="boxcar").gives(
        magnitude=abs(fft(cos(pi * np.arange(16) / 4), 32))
    ),
    ask("periodogram", "[1 0 2 0 3 1 0 2]").gives(P=abs(fft([1, 0, 2, 0, 3, 1, 0, 2])) ** 2 / 8),
    ask("periodogram", "sin 2π(0.135)n + cos 2π(0.135+0.06)n", samples=16, N=32).gives(
        P=abs(fft(sin(0.27 * pi * np.arange(16)) + cos(0.39 * pi * np.arange(16)), 32)) ** 2 / 16
    ),
    ask("periodogram", "cos(pi/4*n) + randn(size(n))", samples=320).gives(K=1, U=1),
    ask(
        "welch", "cos(2*pi*100*t)", fs="1 kHz", samples="1 sec", L=100, overlap="50 %", window="hamming(100)"
    ).is_refused("Did you mean hamming"),
    ask("welch", "1:12", L=4, overlap=0, window="rect").gives(
        K=3, P=(abs(fft(np.arange(1, 13).reshape(3, 4))) ** 2).mean(0) / 4
    ),
    ask("stft", "cos(πn/4), 0≤n<64; cos(πn/2), 64≤n<128", L=32, R=32).gives(
        ridge=[pi / 4, pi / 4, pi / 2, pi / 2]
    ),
    ask("stft", "sin(2*pi*440*t)", fs="8000 samples/s", samples="0.1 s", L="25 msec", R="10ms").gives(
        ridge_hz=[440] * 8
    ),
]
