"""Files to lines in reading order."""
