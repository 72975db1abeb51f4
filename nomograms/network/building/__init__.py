"""Lists what a sized scheme needs built and bought, and what its taps will give."""
