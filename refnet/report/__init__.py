"""Citation counts over many documents, with the variants of works and names merged."""
