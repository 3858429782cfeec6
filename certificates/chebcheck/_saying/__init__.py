"""What a verified claim says back. Nothing in this folder bears on a verdict."""
