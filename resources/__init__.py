"""The icon and the font."""
