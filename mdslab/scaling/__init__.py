"""The mathematics, on NumPy and SciPy alone. `docs/architecture.md` gives a reading order."""
