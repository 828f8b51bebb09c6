"""The dialogs that add to the library: importing, checking and building tables."""
