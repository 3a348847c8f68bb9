"""The sampler that decides where each reference begins and ends."""
