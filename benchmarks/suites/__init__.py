"""The benchmarks. Each yields rows of the table, and raises `Failure` if an answer is wrong."""
