"""The fast path: floats propose the bases, and floats with proved error bounds confirm most of them."""
