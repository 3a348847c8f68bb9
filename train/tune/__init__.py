"""Adapt a checkpoint to a new field, from a few corrected or unlabelled papers."""
