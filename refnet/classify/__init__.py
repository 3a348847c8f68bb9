"""Which lines hold, start and end a bibliography entry."""
