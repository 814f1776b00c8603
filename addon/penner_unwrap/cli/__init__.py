"""The parts of the command line in `batch`."""
