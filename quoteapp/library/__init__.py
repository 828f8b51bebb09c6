"""Finding, reading, checking and storing mortality tables."""
