"""From bytes to rows of cells, and from a cell to its number, whatever the columns mean."""
