"""What the pages of saved quotes and proposals say."""
