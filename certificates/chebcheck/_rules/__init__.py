"""The rules of proof. Each reads its values when it is made, and `prove` checks its numbered conditions."""
