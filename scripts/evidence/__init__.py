"""The validation and the benchmarks behind the figures in docs/."""
