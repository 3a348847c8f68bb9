"""The HTTP service and its page for reviewing references."""
