"""Tagged citations to references."""
