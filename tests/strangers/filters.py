"""Problems on sampling and on filter design."""

import numpy as np
from numpy import cos, exp, log10, pi, sin, sinc, tan
from scipy import signal

from tests.strangers.problem import AnyOrder, Near, ask, listed, u


def bilinear(analog, period):
    return lambda z: analog(2 / period * (z - 1) / (z + 1))


def windowed(taps, cutoff, window="hamming", **kind):
    return signal.firwin(taps, cutoff, window=window, scale=False, **kind)


PROBLEMS = [
    ask("sample", "xa(t) = 3cos 50πt + 10 sin 300πt - cos 100πt").gives(nyquist_rate_hz=300),
    ask("sample", "x_a(t) = 3cos2000πt + 5sin6000πt + 10cos12000πt", fs="5000 samples/s").gives(
        reconstructed=lambda t: 13 * cos(2000 * pi * t) - 5 * sin(4000 * pi * t), aliased=True
    ),
    ask("sample", "3 cos 100πt", fs="Fs = 75 Hz").gives(x=lambda n: 3 * cos(2 * pi * n / 3)),
    ask("sample", "sinc(700t) + sinc(500t)").gives(nyquist_rate_hz=700),
    ask("sample", "(sin(4000πt)/(πt))^2").gives(nyquist_rate=16000 * pi),
    ask("sample", "sinc^2(100t)").gives(nyquist_rate_hz=200),
    ask("sample", "10cos(2π×10^3 t)cos(2π×4×10^3 t)").gives(nyquist_rate_hz=10000),
    ask("sample", "cos(2π(1000)t + 45°)", T="0.25 msec").gives(
        x=lambda n: cos(pi * n / 2 + pi / 4), aliased=False
    ),
    ask("sample", "cos(24,000πt)", fs="20,000").gives(reconstructed=lambda t: cos(16 * pi * t)),
    ask("sample", "sin(2*pi*60*t)", fs="0.1k").gives(reconstructed=lambda t: -sin(80 * pi * t)),
    ask("sample", "e^(-2t)u(t)", T="50 ms").gives(x=lambda n: exp(-0.1 * n) * u(n), nyquist_rate=None),
    ask("sample", "cos^3(200πt)", fs="1 KHZ").gives(nyquist_rate_hz=600),
    ask("sample", "m(t) = cos(100πt)", T="1/200 sec", system="y(n) = x(n) + x(n-1)").gives(
        output=lambda t: cos(100 * pi * t) + sin(100 * pi * t)
    ),
    ask("sample", "5 sin(2π 300 t)", fs="400 sps").gives(reconstructed=lambda t: -5 * sin(200 * pi * t)),
    ask("resample", "x(n) = {1,3,2,5,4,-1,-2,6}", down=2, filter=False).gives(y=listed([1, 2, 4, -2])),
    ask("resample", "{1,↑2,3}", up="L=3", filter="no").gives(y=listed([1, 0, 0, 2, 0, 0, 3], -3)),
    ask("resample", "a^n u(n)", down=2, filter=False).gives(y=lambda n: 0.36**n * u(n)),
    ask("resample", "sin(2πn/3)/(πn)", up=3, down=4).gives(y=lambda n: 2 / 3 * sinc(8 * n / 9)),
    ask("resample", "n u(n)", down=3, filter=False).gives(y=lambda n: 3 * n * u(n)),
    ask("quantize", "8 bits", full_scale="5 V").gives(step=10 / 256, noise_variance=(10 / 256) ** 2 / 12),
    ask("quantize", "12-bit", full_scale="±10").gives(step=20 / 4096, snr_db=10 * log10(1.5 * 4**12)),
    ask("quantize", snr="90dB").gives(bits=15),
    ask("quantize", 4, x="[0.9 0.81 0.729 -0.3]").gives(quantized=[0.875, 0.75, 0.75, -0.25]),
    ask("quantize", "256 levels").gives(step=1 / 128),
    ask("quantize", 8, system="y(n) = 0.999y(n-1) + x(n)").gives(
        output_noise_variance=2.0**-14 / 12 / (1 - 0.999**2)
    ),
    ask("hold", "125 us", at="3.4 kHz").gives(droop_db=-20 * log10(sinc(3.4 / 8))),
    ask("hold", "T = 0.1 s").gives(H=lambda W: (1 - exp(-0.1j * W)) / (1j * W)),
    ask(
        "discretize", "Ha(s) = (s+0.1)/((s+0.1)^2+9)", method="impulse invariant", T="1 sec", scale_by_T=False
    ).gives(a=[1, -2 * exp(-0.1) * cos(3), exp(-0.2)]),
    ask("discretize", "H_c(s) = 2/(s+1)(s+3)", method="BLT", T=0.1).gives(
        H=bilinear(lambda s: 2 / (s + 1) / (s + 3), 0.1)
    ),
    ask("discretize", "tf([1],[1 sqrt(2) 1])", method="tustin", T=2).gives(
        H=bilinear(lambda s: 1 / (s * s + 2**0.5 * s + 1), 2)
    ),
    ask("discretize", "[1 1]/[1 5 6]", method="bilinear transformation", T=1).gives(
        H=bilinear(lambda s: (s + 1) / (s * s + 5 * s + 6), 1)
    ),
    ask("discretize", "H(S) = 1/(S+2)", method="approximation of derivatives", T=0.1).gives(
        H=lambda z: 1 / (10 * (1 - 1 / z) + 2)
    ),
    ask("discretize", "(s+2)/((s+1)(s+3))", method="matched z transform", fs="10 Hz").gives(
        poles=AnyOrder([exp(-0.1), exp(-0.3)])
    ),
    ask("discretize", "Ωc/(s+Ωc)", T="T").gives(zeros=[-1]),
    ask("discretize", "1/(s+1)", prewarp="1, 0.2π").gives(
        b=signal.butter(1, 0.2)[0], a=signal.butter(1, 0.2)[1]
    ),
    ask("discretize", "h(t) = e^(-2t)u(t)", method="impulse-invariance", T=0.5).is_refused("no s in it"),
    ask("discretize", "1/(s+1)", method="zoh", T=0.5).is_refused("bilinear"),
    ask("iir", wp="0.2π", ws="0.6π", passband=0.8, stopband=0.2).gives(order=2, meets_spec=True),
    ask("iir", wp="π/2", ws="3π/4", passband="1/√2", stopband="0.2", T="1 s").gives(order=2, analog_cutoff=2),
    ask("iir", wp="1000Hz", ws="350Hz", passband="3dB", stopband="10dB", fs="5000Hz", band="HPF").gives(
        order=1
    ),
    ask(
        "iir", wp="0.2pi rad", ws="0.3pi rad/sample", passband="-1 dB", stopband="-15 dB", family="Chebyshev"
    ).gives(order=4, a=signal.cheby1(4, 1, 0.2)[1]),
    ask("iir", order="2nd", cutoff="1 kHz", fs="10 kHz", family="butter", band="low pass").gives(
        b=signal.butter(2, 0.2)[0]
    ),
    ask("iir", order=3, cutoff="0.4*pi", stopband="40 db", family="Chebyshev type II", band="high").gives(
        a=signal.cheby2(3, 40, 0.4, "high")[1]
    ),
    ask("iir", order=2, cutoff="[300 3400] Hz", fs=16000).gives(
        a=signal.butter(2, [300, 3400], "band", fs=16000)[1]
    ),
    ask("iir", order=1, cutoff="200 Hz to 300 Hz", fs="2 kHz", band="notch").gives(
        a=signal.butter(1, [200, 300], "bandstop", fs=2000)[1]
    ),
    ask("iir", wp=1500, ws=3000, fs=8000, passband="3 dB", stopband="10 dB").is_refused("write Hz"),
    ask("iir", order=1, cutoff="0.2 pi", T=2).gives(analog_cutoff=tan(0.1 * pi)),
    ask("window", "Hanning", length="N = 11").gives(w=np.hanning(11)),
    ask("window", "triangular", M=8).gives(w=np.bartlett(9)),
    ask("window", "Blackman window", length=51).gives(w=np.blackman(51), sidelobe_db=Near(-58.1, 0.01)),
    ask("window", "kaiser", length=21, beta="β=5.65").gives(w=np.kaiser(21, 5.65)),
    ask("window", "hamming(7)").is_refused("Did you mean hamming"),
    ask("fir", cutoff="π/2", length=11, window="rectangular").gives(h=windowed(11, 0.5, "boxcar")),
    ask("fir", cutoff="wc = 1.2 rad/sample", length="9 taps", window="hanning", band="high-pass").gives(
        h=windowed(9, 1.2 / pi, "hann", pass_zero=False)
    ),
    ask("fir", cutoff="2000 Hz, 2400 Hz", fs="8000 Hz", length=5, band="band reject").gives(
        h=windowed(5, [0.5, 0.6])
    ),
    ask("fir", cutoff="[0.25 0.75]*pi", M=10, band="BPF").gives(
        h=windowed(11, [0.25, 0.75], pass_zero=False)
    ),
    ask("fir", wp="0.2π", ws="0.3π", delta1="0.25 dB", delta2="50 dB", method="Kaiser window").gives(
        beta=Near(0.5842 * 29**0.4 + 0.07886 * 29, 0.01), meets_spec=True
    ),
    ask("fir", wp="0.4π", ws="0.6π", delta1="1%", delta2="10^-3", method="Parks-McClellan").gives(
        M=27, meets_spec=True
    ),
    ask("fir", wp="800 Hz", ws="1 kHz", fs="8k", M=20, method="firpm").gives(
        h=Near(signal.remez(21, [0, 800, 1000, 4000], [1, 0], fs=8000, grid_density=256), 1e-4)
    ),
    ask("fir", cutoff=800, fs=8000, length=3).is_refused("write Hz"),
]
