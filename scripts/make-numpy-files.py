"""Writes the archives of test/src/formats/numpy/, in the ways that NumPy's users save them."""
from pathlib import Path

import numpy as np

folder = Path(__file__).parent.parent / "test/src/formats/numpy"
folder.mkdir(exist_ok=True)

f0 = np.array([0, 110, 220.5])
frame, k = np.ogrid[:3, :33]
sp, ap = (1.0 + frame + k) ** 2, (frame + k) / 64

np.savez(folder / "stored-float64.npz", f0=f0, sp=sp, ap=ap, fs=16000, frame_period=10.0)
np.savez_compressed(folder / "deflated-float32.npz", f0=f0.astype("f4"), sp=sp.astype("f4"),
                    ap=ap.astype("f4"), fs=np.int32(16000), frame_period=10)
np.savez_compressed(folder / "fortran-big-endian.npz", f0=f0[:, None], sp=np.asfortranarray(sp),
                    ap=np.asfortranarray(ap.astype(">f4")), fs=16000.0, t=np.arange(3) / 100)
np.savez_compressed(folder / "transposed.npz", f0=f0, sp=sp.T, fs=16000, frame_period=10)
np.savez_compressed(folder / "decibels.npz", f0=f0, sp=-sp, fs=16000, frame_period=10)
np.savez_compressed(folder / "unnamed.npz", f0, sp)
np.savez_compressed(folder / "track.npz", kind="lpc", sampleRate=8000, time=[0, 0.5], gain=[1, 2],
                    coefficients=[[0.5, -0.25], [0.25, 0]])
np.savez_compressed(folder / "stale-length.npz", f0=f0, sp=sp, fs=16000, frame_period=10, length=160)
