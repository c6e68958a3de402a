"""The universes that are measured. Each is made on first use, and kept under build/bench/."""
