"""Find the references in scholarly documents and split them into fields."""
