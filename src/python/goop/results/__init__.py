"""Results: as objects, arrays, DataFrames and plots."""
