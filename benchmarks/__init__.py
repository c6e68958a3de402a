"""Measures farsolve beside its peers; `./dev bench` runs it."""
