"""Generated references, notes and papers."""
