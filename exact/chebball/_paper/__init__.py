"""The other results of Xia, Yang and Wang (arXiv 1901.07645), each with its certificate."""
