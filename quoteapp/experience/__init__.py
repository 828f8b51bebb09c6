"""An insurer's own experience: actual to expected, and risk factors."""
