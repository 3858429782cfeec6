"""The questions that users ask, each answered with a result and its certificate."""
