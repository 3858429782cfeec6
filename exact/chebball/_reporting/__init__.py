"""From results to what people and scripts read: text, JSON, files and pictures."""
