"""From files to balls: bytes → text → rows or JSON → numbers → `Balls`."""
