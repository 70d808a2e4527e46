"""The proof for one slice of the delayed Ricker equation."""
