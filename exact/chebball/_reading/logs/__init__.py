"""Tables that hold many problems: from their rows to their fixes."""
