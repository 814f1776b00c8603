"""Model files as they are stored, so that new UVs can be put into them with everything else left as it is."""
