"""Sources without pages: web pages, Word files and text. Each gives blocks, set as lines."""
