"""Run a task on many items: here, in other processes, or on a cluster."""
