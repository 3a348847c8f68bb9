"""From tagged citations to references: values, names, types and links."""

from refnet.resolve.references import resolve, resolve_list

__all__ = ["resolve", "resolve_list"]
