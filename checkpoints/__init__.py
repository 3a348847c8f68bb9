"""The trained models that ship with refnet."""
