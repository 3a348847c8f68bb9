"""Find footnotes and endnotes."""
