"""Many premiums at once: rate books and censuses."""
