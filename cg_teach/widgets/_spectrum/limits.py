"""What Spectrum can draw, in the browser and in its still picture."""

MAX_EIGENVALUES = 20
SMALLEST, LARGEST = 1e-6, 1e6
FLOOR = 1e-6  # the least error that is drawn
LOG_BEYOND = 1e3  # a spectrum with a larger κ opens on a logarithmic axis
HEADROOM = 0.6  # all of the polynomial beyond ±1 is squeezed into this much height

FOR_THE_BROWSER = {
    "smallest": SMALLEST,
    "largest": LARGEST,
    "floor": FLOOR,
    "logBeyond": LOG_BEYOND,
    "headroom": HEADROOM,
}
