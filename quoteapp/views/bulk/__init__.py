"""Rate books and censuses in the window."""
