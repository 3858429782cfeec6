"""The search for a chain (proofs/chain.md). Floats propose everywhere here, and only `confirmation` decides."""
