"""Generated training data: bibliography entries, whole notes and typeset papers."""

from refnet.train.synthetic.entries import render_entries
from refnet.train.synthetic.notes import compose_notes
from refnet.train.synthetic.papers import Paper, typeset_papers
from refnet.train.synthetic.records import Record, load_records

__all__ = ["Paper", "Record", "compose_notes", "load_records", "render_entries", "typeset_papers"]
