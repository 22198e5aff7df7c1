"""Writes test/peer-numbers.json: what SciPy and SPTK give for one short signal and one filter."""
import json
import subprocess
from pathlib import Path

import numpy as np
from scipy import linalg, signal


def sptk(line, values):
    done = subprocess.run(line, shell=True, check=True, capture_output=True,
                          input=np.asarray(values, "f4").tobytes())
    return np.frombuffer(done.stdout, "f4").astype(float)


rng = np.random.default_rng(1)
poles = np.array([0.9, 0.85, 0.8]) * np.exp(1j * np.array([0.4, 1.3, 2.4]))
a = np.poly(np.r_[poles, poles.conj()]).real.astype("f4").astype(float)
noise = rng.normal(size=128).round(3)
sound = signal.lfilter([0.25], a, noise)
window = signal.get_window("hann", 128)
r = signal.correlate(sound * window, sound * window)[127:134] / (window @ window)
predictor = linalg.solve_toeplitz(r[:-1], r[1:])
lpc = np.r_[0.25, a[1:]]
cepstrum = sptk("sptk lpc2c -m 6 -M 20", lpc)
reflections = sptk("sptk lpc2par -m 6", lpc)
ends = np.r_[reflections, 1, -0.5 * reflections[1:]]

numbers = {
    "noise": noise, "polynomial": a, "lfilter": sound,
    "toeplitz": predictor, "toeplitzGain": np.sqrt(r[0] - predictor @ r[1:]),
    "lpc2par": reflections[1:], "lpc2c": cepstrum,
    "lpc2lsp": sptk("sptk lpc2lsp -m 6 -o 0 -n 2048 -p 30 -d 1e-9", lpc)[1:],
    "freqt": sptk("sptk freqt -m 20 -M 12 -A 0.42", cepstrum),
    "ltcdf": sptk("f=$(mktemp) && cat > $f && tail -c +57 $f > $f.x && head -c 56 $f > $f.k"
                  " && sptk ltcdf -m 6 -p 128 $f.k $f.x; rm -f $f $f.x $f.k", np.r_[ends, noise]),
}
rows = [f'"{name}": {json.dumps(np.asarray(value).tolist())}' for name, value in numbers.items()]
(Path(__file__).parent.parent / "test/peer-numbers.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")
