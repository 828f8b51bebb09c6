"""The calculation module: numpy in, numpy out. No Qt, files or database."""
