"""The claims of FORMAT-paper.md. No other claim rests on this folder."""
